#pragma once

#include "myotis/localization/lidar/lidar_odometry.h"
#include "myotis/localization/lidar/thrust_observer.h"
#include "myotis/mission/uav_config.h"
#include "myotis/sensing/airframe_mask.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The stage that runs once a scan: filters it, matches it, and passes on the pose and the points.
class LocalizationStage {
 public:
  LocalizationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail);

  void step(Time now);

 private:
  void localize(LidarScan scan);
  OdometryResult match_without_accelerometer(const LidarScan& scan, ScanUse use);

  const UavConfig& config_;
  Duration imu_wait_;
  Mailboxes& mail_;
  AirframeMask airframe_mask_{config_.rig.airframe.radius_m};
  /// One of the two.
  std::optional<InertialOdometry> inertial_;
  std::optional<LidarOdometry> lidar_only_;
  ThrustObserver thrust_observer_;
  Time last_imu_ = Time::min();
  /// For the IMU to reach its end.
  std::optional<LidarScan> waiting_;
  Interval open_air_{std::chrono::milliseconds(200)};
};

}  // namespace myotis
