#include "myotis/uav/localization_stage.h"

#include "myotis/sensing/open_air.h"
#include "myotis/sensing/scan_filter.h"

namespace myotis {

LocalizationStage::LocalizationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail)
    : config_(config), imu_wait_(timing.imu_wait), mail_(mail) {
  if (config.localization == LocalizationMethod::kInertial) {
    inertial_.emplace(config.settings.odometry, config.rig.lidar, config.T_world_start);
  } else {
    lidar_only_.emplace(config.settings.odometry, config.rig.lidar, config.T_world_start);
  }
}

void LocalizationStage::step(Time now) {
  while (const auto imu = mail_.imu_for_odometry.take(now)) {
    last_imu_ = std::max(last_imu_, imu->sample.time);
    if (inertial_) {
      inertial_->add_imu(imu->sample, imu->source);
    } else {
      thrust_observer_.add(imu->sample);
      if (imu->source == ImuSource::kSensor) lidar_only_->add_attitude(imu->sample.time, imu->sample.attitude);
    }
  }
  while (waiting_ || (waiting_ = mail_.scans.take(now))) {
    if (last_imu_ < waiting_->end && now < waiting_->end + imu_wait_) return;
    localize(*std::exchange(waiting_, std::nullopt));
  }
}

OdometryResult LocalizationStage::match_without_accelerometer(const LidarScan& scan, ScanUse use) {
  const Time middle = scan.start + (scan.end - scan.start) / 2;
  OdometryResult result = lidar_only_->add_scan(scan, use, thrust_observer_.position_at(middle));
  result.fix = thrust_observer_.completed(result.fix, middle);
  return result;
}

void LocalizationStage::localize(LidarScan scan) {
  // Passing nothing on makes a LiDAR that gives no usable returns count as silent.
  constexpr std::size_t kLeastReturns = 30;
  ScanReport report = filter_scan(scan, config_.rig.lidar, config_.settings.scan_filter, &airframe_mask_);
  if (scan.points.size() < kLeastReturns) return;

  const ScanUse use = report.in_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap;
  OdometryResult result = inertial_ ? inertial_->add_scan(scan, use) : match_without_accelerometer(scan, use);
  const Time available = scan.end + config_.odometry_latency;
  mail_.fixes.post(available, result.fix);
  const Eigen::Isometry3f T_world_lidar = (result.fix.T_world_body * config_.rig.lidar.T_body_lidar).cast<float>();
  for (Vec3f& point : report.foggy_returns) point = T_world_lidar * point;
  std::vector<Vec3f> air;
  if (open_air_.due(scan.end)) air = open_air(scan, config_.rig.lidar, result.points, result.sensor_origin);
  mail_.localized_scans.post(available,
                             {scan.end, result.sensor_origin, std::move(result.points), std::move(air), report.in_fog,
                              !result.fix.degenerate_directions.empty(), std::move(report.foggy_returns)});
}

}  // namespace myotis
