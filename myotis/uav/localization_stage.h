#pragma once

#include "myotis/localization/clock_step.h"
#include "myotis/localization/odometry.h"
#include "myotis/mission/uav_config.h"
#include "myotis/mission/uav_record.h"
#include "myotis/sensing/airframe_mask.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The stage that runs once a scan: filters it, matches it, and passes on the pose and the points.
class LocalizationStage {
 public:
  LocalizationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail);

  void step(Time now);
  /// With the calibration as found so far. Not for another thread while the stage runs.
  const OdometryFix& last_fix() const { return last_fix_; }
  /// How the rig differs from what it was told, by that fix.
  RigEstimates rig_estimates() const;

 private:
  void localize(LidarScan scan);

  const UavConfig& config_;
  Duration imu_wait_;
  Mailboxes& mail_;
  AirframeMask airframe_mask_{config_.rig.airframe.radius_m};
  Odometry odometry_;
  OdometryFix last_fix_;
  ClockStepRemover lidar_clock_;
  Time last_imu_ = Time::min();
  /// For the IMU to reach its end.
  std::optional<LidarScan> waiting_;
  Interval open_air_{std::chrono::milliseconds(200)};
};

}  // namespace myotis
