#include "myotis/replay/replay_localizer.h"

#include <utility>

namespace myotis {
namespace {

constexpr Duration kImuDropout = std::chrono::milliseconds(150);
/// So many scans make a map to start from, and tell the velocity.
constexpr int kHandOverScans = 5;

}  // namespace

ReplayLocalizer::ReplayLocalizer(const ReplaySettings& settings, const Pose& T_world_start, const Vec3& gyro_bias)
    : settings_(settings), T_world_start_(T_world_start), gyro_bias_(gyro_bias) {
  if (settings.localization == LocalizationMethod::kInertial)
    inertial_.emplace(settings.odometry, settings.lidar, T_world_start);
  inertial_started_ = inertial_ && settings.T_world_start;
  if (!inertial_started_) lidar_.emplace(settings.odometry, settings.lidar, T_world_start);
}

void ReplayLocalizer::add(const ImuSample& sample) {
  if (lidar_) lidar_->add_attitude(sample.time, sample.attitude);
  if (!inertial_) return;
  if (inertial_started_) inertial_->add_imu(sample);
  if (past_samples_.empty() || sample.time - past_samples_.back().time > kImuDropout) imu_steady_since_ = sample.time;
  past_samples_.push_back(sample);
  while (past_samples_.front().time < sample.time - ImuHistory::kLength) past_samples_.pop_front();
}

bool ReplayLocalizer::imu_covers(const LidarScan& scan) const {
  const Time from = past_scans_.empty() ? scan.end : past_scans_.back().fix.time;
  return !past_samples_.empty() && imu_steady_since_ <= from && past_samples_.back().time > scan.end - kImuDropout;
}

void ReplayLocalizer::start_bridge() {
  bridged_gap_ = true;
  Pose T_world_first = past_scans_.empty() ? T_world_start_ : past_scans_[0].fix.T_world_body;
  if (past_scans_.size() > 1 && past_scans_[1].fix.time > past_scans_[0].fix.time) {
    const auto& [scan, fix] = past_scans_[1];
    const double back = seconds(scan.end - scan.start) / 2 / seconds(fix.time - past_scans_[0].fix.time);
    T_world_first = interpolate(fix.T_world_body, T_world_first, back);
    past_scans_.pop_front();
  }
  lidar_.emplace(settings_.odometry, settings_.lidar, T_world_first);
  for (const ImuSample& sample : past_samples_) lidar_->add_attitude(sample.time, sample.attitude);
  for (const PastScan& past : past_scans_) lidar_->add_scan(past.scan);
}

OdometryResult ReplayLocalizer::add(const LidarScan& scan, ScanUse use) {
  if (!inertial_) return lidar_->add_scan(scan, use);
  scans_with_imu_ = imu_covers(scan) ? scans_with_imu_ + 1 : 0;
  if (!lidar_ && scans_with_imu_ == 0) start_bridge();

  OdometryResult result = lidar_ ? lidar_->add_scan(scan, use) : inertial_->add_scan(scan, use);
  const OdometryFix& fix = result.fix;
  if (!lidar_) {
    gyro_bias_ = fix.gyro_bias;
    accelerometer_bias_ = fix.accelerometer_bias;
  } else if (scans_with_imu_ >= kHandOverScans) {
    inertial_->resume({fix.time, Quat(fix.T_world_body.linear()), fix.T_world_body.translation(), fix.velocity,
                       gyro_bias_, accelerometer_bias_});
    if (!std::exchange(inertial_started_, true)) {
      for (const ImuSample& sample : past_samples_) inertial_->add_imu(sample);
    }
    lidar_.reset();
  }
  past_scans_.push_back({scan, fix});
  if (std::ssize(past_scans_) > 2 * kHandOverScans) past_scans_.pop_front();
  return result;
}

}  // namespace myotis
