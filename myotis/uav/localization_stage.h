#pragma once

#include "myotis/localization/inertial_odometry.h"
#include "myotis/uav/stage_messages.h"
#include "myotis/uav/uav_config.h"

namespace myotis {

/// The stage that runs once a scan: filters it, matches it, and passes on the pose and the points.
class LocalizationStage {
 public:
  LocalizationStage(const UavConfig& config, Mailboxes& mail)
      : config_(config), mail_(mail), odometry_(config.settings.odometry, config.rig.lidar, config.T_world_start) {}

  void step(Time now);

 private:
  void localize(LidarScan scan);

  const UavConfig& config_;
  Mailboxes& mail_;
  InertialOdometry odometry_;
  Interval open_air_{std::chrono::milliseconds(200)};
};

}  // namespace myotis
