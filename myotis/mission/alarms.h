#pragma once

#include "myotis/mission/situation.h"

namespace myotis {

/// What the supervisor must know of a situation.
struct Alarms {
  /// The time left allows no more than: a descent; a short search for a spot; the way home.
  bool battery_flat = false;
  bool battery_low = false;
  bool battery_for_home = false;
  bool lidar_failed = false;
  bool imu_failed = false;
  /// The LiDAR is silent, or the odometry has lost its pose.
  bool no_pose = false;
  bool pose_lost_for_good = false;
  /// One that it can fly home without.
  bool sensor_failed = false;
  bool in_fog = false;
  /// The base has not heard of a survivor, and no teammate will tell it sooner than this UAV can.
  bool survivor_untold = false;
};

Alarms alarms_in(const Situation& situation);

}  // namespace myotis
