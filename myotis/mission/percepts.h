#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/picture.h"
#include "myotis/core/readings.h"
#include "myotis/sensing/blank_view.h"

// What the other stages tell the mission.
namespace myotis {

/// A filtered scan in `odom`.
struct LocalizedScan {
  Time time;
  Vec3 origin = Vec3::Zero();
  std::vector<Vec3f> points;
  /// Ends of rays that had no return, yet are known to be free.
  std::vector<Vec3f> open_air;
  bool in_fog = false;
  /// It left a direction of the position to the IMU.
  bool degenerate = false;
  /// See ScanReport. They are not de-skewed, and so good only at a walking pace.
  std::vector<Vec3f> foggy_returns;
  /// The odometry cannot vouch for the pose. Such a scan is not mapped, and the UAV holds still.
  bool lost = false;
  /// A sample of the returns that were dropped as fog.
  std::vector<Vec3f> fog;
  /// It is `in_fog`, and yet shows what is solid.
  bool sees_through_fog = false;
  /// Only now and then.
  std::optional<BlankView> blank_view;
};

struct PicturedFrame {
  DetectionFrame frame;
  /// One for each detection, or none at all.
  std::vector<Picture> pictures;
};

/// What the control stage is to do in place of the navigation stage's orders.
struct Failsafe {
  /// From kLand on, there is no way back.
  enum class Kind {
    kNone,
    kHold,
    kLand,
    /// Somebody else flies.
    kRelease,
    /// Somebody else has landed it, or flies it where it cannot follow.
    kDown
  };

  Kind kind = Kind::kNone;
  /// It must outlive the stages, as a literal does.
  std::string_view reason;
};

struct ControlStatus {
  VehicleState state;
  /// The tracker's.
  Trajectory prediction;
  /// The estimates since the last status.
  std::vector<TimedPose> poses;
  bool imu_failed = false;
  /// It has touched down and stopped the motors.
  bool landed = false;
  Failsafe failsafe;
};

}  // namespace myotis
