#include "myotis/uav/localization_stage.h"

#include "myotis/registration/rotations.h"
#include "myotis/sensing/open_air.h"
#include "myotis/sensing/scan_filter.h"

namespace myotis {

LocalizationStage::LocalizationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail)
    : config_(config),
      imu_wait_(timing.imu_wait),
      mail_(mail),
      odometry_({.settings = config.settings.odometry,
                 .lidar = config.rig.lidar,
                 .T_world_start = config.T_world_start,
                 .method = config.localization,
                 .has_thrust_model = config.localization == LocalizationMethod::kLidar}) {}

void LocalizationStage::step(Time now) {
  while (const auto imu = mail_.imu_for_odometry.take(now)) {
    last_imu_ = std::max(last_imu_, imu->sample.time);
    odometry_.add_imu(imu->sample, imu->source);
  }
  while (true) {
    if (!waiting_) {
      if (waiting_ = mail_.scans.take(now); !waiting_) return;
      const Duration shift = lidar_clock_.shift_for({waiting_->end, now});
      waiting_->start += shift;
      waiting_->end += shift;
    }
    const Time end = odometry_.imu_time_of(waiting_->end);
    if (last_imu_ < end && now < end + imu_wait_) return;
    localize(*std::exchange(waiting_, std::nullopt));
  }
}

void LocalizationStage::localize(LidarScan scan) {
  // Passing nothing on makes a LiDAR that gives no usable returns count as silent.
  constexpr std::size_t kLeastReturns = 30;
  ScanReport report =
      filter_scan(scan, config_.rig.lidar, config_.settings.scan_filter, &airframe_mask_, FogReturns::kDropped);
  if (scan.points.size() < kLeastReturns) return;

  const ScanUse use = report.in_fog && !report.sees_through_fog ? ScanUse::kMatchOnly : ScanUse::kMatchAndMap;
  OdometryResult result = odometry_.add_scan(scan, use);
  if (result.fix.doubt == SensorDoubt::kLidarFrozen) return;
  last_fix_ = result.fix;
  const Time end = odometry_.imu_time_of(scan.end);
  const Time available = end + config_.odometry_latency;
  mail_.fixes.post(available, result.fix);
  if (result.keyframe) result.keyframe->time = odometry_.imu_time_of(result.keyframe->time);
  mail_.odometry_steps.post(available, {{result.fix.time, result.T_world_map.inverse() * result.fix.T_world_body},
                                        std::move(result.keyframe)});
  const Eigen::Isometry3f T_world_lidar = result.T_world_lidar.cast<float>();
  const Vec3 origin = result.T_world_lidar.translation();
  for (Vec3f& point : report.foggy_returns) point = T_world_lidar * point;
  for (Vec3f& point : report.fog) point = T_world_lidar * point;
  LocalizedScan localized{.time = end,
                          .origin = origin,
                          .in_fog = report.in_fog,
                          .degenerate = !result.fix.degenerate_directions.empty(),
                          .foggy_returns = std::move(report.foggy_returns),
                          .lost = result.fix.lost,
                          .fog = std::move(report.fog),
                          .sees_through_fog = report.sees_through_fog};
  if (open_air_.due(scan.end)) {
    localized.open_air = open_air(scan, config_.rig.lidar, result.points, origin);
    // Nothing comes back through thick fog either.
    localized.blank_view =
        localized.fog.empty() ? BlankView(scan.points, config_.rig.lidar, result.T_world_lidar) : BlankView();
  }
  localized.points = std::move(result.points);
  mail_.localized_scans.post(available, std::move(localized));
}

RigEstimates LocalizationStage::rig_estimates() const {
  if (config_.localization != LocalizationMethod::kInertial || last_fix_.time == Time()) return {};
  const auto listed = [](const auto& vector) { return std::vector<double>(vector.begin(), vector.end()); };
  const Pose& told = config_.rig.lidar.T_body_lidar;
  const Pose& found = last_fix_.lidar.T_body_lidar;
  Eigen::Array<double, 6, 1> gains;
  gains << last_fix_.gyro_gain, last_fix_.accelerometer_gain;
  return {{"lidar_mount_deg", listed(roll_pitch_yaw_deg(found.linear() * told.linear().transpose()))},
          {"lidar_mount_m", listed(Vec3(found.translation() - told.translation()))},
          {"lidar_clock_s", {-seconds(last_fix_.lidar.clock_offset)}},
          {"gyro_bias_radps", listed(last_fix_.gyro_bias)},
          {"imu_scale", listed((gains.inverse() - 1).eval())}};
}

}  // namespace myotis
