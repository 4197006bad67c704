#pragma once

#include <optional>
#include <vector>

#include "myotis/core/time.h"
#include "myotis/localization/plumb_line.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// A scan that stands for a stretch of the way, with what is known of the step from the one before.
///
/// Its `map` frame is fixed, whereas `odom` is put right as the calibration improves. It also leaves out the jumps with
/// which the odometry moves over to planes from an earlier visit.
struct Keyframe {
  /// Mid-scan, on the LiDAR's clock.
  Time time;
  Pose T_map_lidar = Pose::Identity();
  /// Of `T_map_lidar`, if the keyframe before is taken as exact.
  PoseMatrix covariance = PoseMatrix::Zero();
  PlumbLine plumb_line;
  /// A de-skewed sample, in the LiDAR's frame.
  std::vector<Vec3f> points;
  Pose T_odom_map = Pose::Identity();
  /// By the start's heading and by gravity, as well as they are known by now.
  Quat R_world_map = Quat::Identity();
};

/// Picks the first few scans, then one after each metre or turn, and adds up the doubt in between.
class KeyframePicker {
 public:
  /// So many show the start well, though the LiDAR rests there.
  static constexpr int kFirstScans = 6;

  /// For every scan. `covariance` is relative to the map nearby.
  void add(const PoseMatrix& covariance, bool lost, const PlumbLine& plumb_line);
  /// A shift of about this size may have slipped into the poses.
  void add_doubt(double sigma_m);
  /// For the scan last added, if it was mapped. The members after its plumb line are left to the caller.
  std::optional<Keyframe> pick(Time time, const Pose& T_map_lidar);

 private:
  int picked_ = 0;
  Pose T_map_last_ = Pose::Identity();
  PoseMatrix at_last_ = PoseMatrix::Zero();
  PoseMatrix latest_ = PoseMatrix::Zero();
  /// The worst since the last keyframe: an error made in between stays in the map, however well later scans fit it.
  PoseMatrix worst_ = PoseMatrix::Zero();
  PlumbLine plumb_line_;
};

}  // namespace myotis
