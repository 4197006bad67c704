#pragma once

#include <optional>
#include <vector>

#include "myotis/localization/plane_map.h"
#include "myotis/localization/sweep.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// The LiDAR in the middle of a scan, where the errors of de-skewing cancel.
struct LidarMotion {
  /// On its own clock.
  Time time;
  Pose T_map_lidar = Pose::Identity();
  Vec3 velocity = Vec3::Zero();
  /// In its own frame.
  Vec3 rates = Vec3::Zero();
};

/// Where a tracker puts one scan in the map, with its evidence. See OdometryFix.
struct TrackedScan {
  LidarMotion motion;
  Sweep sweep;
  /// If it has moved over to a part of the map from an earlier visit: where the part that it left would have put it.
  std::optional<Pose> T_left_lidar;
  /// How far the scan overruled the IMU. Either may have been wrong: the planes may be those of an earlier visit.
  double surprise_m = 0;
  /// The sample that is to be mapped.
  PlacedScan placed;
  PoseMatrix covariance = PoseMatrix::Zero();
  int inliers = 0;
  double share_on_planes = 0;
  std::vector<Vec3> degenerate_directions{Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()};
  Mat3 scan_share = Mat3::Identity();
  /// It has points enough, and they do not lie on the map.
  bool contradicts_map = false;
  /// Since the IMU took over in motion, the scans have left a direction open, and so have not told it its speed.
  bool speed_unknown = false;
};

inline PlacedScan placed_scan(const std::vector<LidarPoint>& points, const Sweep& sweep, Pose T_map_lidar) {
  const Vec3 origin = T_map_lidar.translation();
  T_map_lidar.translation().setZero();
  return {origin, sweep.deskew(points, T_map_lidar)};
}

}  // namespace myotis
