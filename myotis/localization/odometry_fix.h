#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/time.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// How the LiDAR relates to the IMU, whose frame is the body's.
struct LidarCalibration {
  Pose T_body_lidar = Pose::Identity();
  /// Added to the LiDAR's stamps, it gives the IMU's time.
  Duration clock_offset{};
  /// About and along the body's axes. They stay as set for what the motion has not shown.
  Vec3 rotation_sigma = Vec3::Zero();
  Vec3 position_sigma_m = Vec3::Zero();
  double clock_sigma_s = 0;
};

/// Why a sensor has no part in a fix.
enum class SensorDoubt : std::uint8_t {
  kNone,
  kImuSilent,
  kImuFrozen,
  kGyroClipped,
  /// The scans fit the map better without it.
  kImuDisagrees,
  kLidarFrozen,
  /// The scan does not fit the map.
  kLidarDisagrees
};

/// The odometry's answer for the end of one scan, with its evidence.
struct OdometryFix {
  /// On the IMU's clock.
  Time time;
  Pose T_world_body = Pose::Identity();
  Vec3 velocity = Vec3::Zero();
  /// As in InertialState.
  Vec3 gyro_bias = Vec3::Zero();
  Vec3 accelerometer_bias = Vec3::Zero();
  Vec3 gyro_gain = Vec3::Ones();
  Vec3 accelerometer_gain = Vec3::Ones();
  LidarCalibration lidar;

  /// Sampled points that lie on the map's planes. With none, the fix is dead reckoning.
  int inliers = 0;
  /// Their share, counting only sharp planes.
  double share_on_planes = 0;
  /// Unit vectors along which the scan said nothing about the position, which was left to the IMU.
  std::vector<Vec3> degenerate_directions;
  /// In the worst direction, relative to the map nearby: it leaves out the map's own drift.
  double position_sigma_m = 0;
  /// Of LiDAR-only odometry: how far the scan, and not the prediction, decided the position; 0 to 1 in each direction.
  Mat3 scan_share = Mat3::Identity();

  SensorDoubt doubt = SensorDoubt::kNone;
  /// The scans no longer find their place in the map, and the pose cannot be trusted.
  bool lost = false;
};

}  // namespace myotis
