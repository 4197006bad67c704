#pragma once

#include <optional>
#include <vector>

#include "myotis/core/time.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// A scan that stands for a stretch of the way: a node of a pose graph, with its edge from the one before.
struct Keyframe {
  /// Mid-scan, on the LiDAR's clock.
  Time time;
  /// The map's frame is fixed, whereas the world's is put right as the calibration improves.
  Pose T_map_lidar = Pose::Identity();
  /// Of `T_map_lidar`, if the keyframe before is taken as exact.
  PoseMatrix covariance = PoseMatrix::Zero();
  /// A de-skewed sample, in the LiDAR's frame.
  std::vector<Vec3f> points;
};

/// Picks a keyframe after each metre or turn, and adds up the doubt in between.
class KeyframePicker {
 public:
  /// For every scan. `covariance` is relative to the map nearby.
  void add(const PoseMatrix& covariance, bool lost);
  /// For the scan last added, if it was mapped. Its points are left to the caller.
  std::optional<Keyframe> pick(Time time, const Pose& T_map_lidar);

 private:
  std::optional<Pose> T_map_last_;
  PoseMatrix at_last_ = PoseMatrix::Zero();
  PoseMatrix latest_ = PoseMatrix::Zero();
  /// The worst since the last keyframe: an error made in between stays in the map, however well later scans fit it.
  PoseMatrix worst_ = PoseMatrix::Zero();
};

}  // namespace myotis
