#pragma once

#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// The odometry's answer for the end of one scan, with its evidence. The biases are in the body's frame.
struct OdometryFix {
  Time time;
  Pose T_world_body = Pose::Identity();
  Vec3 velocity = Vec3::Zero();
  Vec3 gyro_bias = Vec3::Zero();
  Vec3 accelerometer_bias = Vec3::Zero();

  /// Sampled points that lie on the map's planes. With none, the fix is dead reckoning.
  int inliers = 0;
  /// Unit vectors along which the scan said nothing about the position, which was left to the IMU.
  std::vector<Vec3> degenerate_directions;
  /// In the worst direction, relative to the map nearby: it leaves out the map's own drift.
  double position_sigma_m = 0;
  /// Of LiDAR-only odometry: how far the scan, and not the prediction, decided the position; 0 to 1 in each direction.
  Mat3 scan_share = Mat3::Identity();
};

}  // namespace myotis
