#pragma once

#include <optional>
#include <vector>

#include "myotis/localization/tracked_scan.h"
#include "myotis/replay/imu_stream.h"

namespace myotis {

/// How a logged IMU relates to the LiDAR, well enough for the odometry to start from.
struct ImuCalibration {
  ImuConversion conversion;
  /// Added to the LiDAR's stamps, it gives the converted samples' time.
  Duration clock_offset{};
  Pose T_imu_lidar = Pose::Identity();
  /// In the LiDAR's frame at the first scan. Nothing if the accelerometer is of no use.
  std::optional<Vec3> up = Vec3::UnitZ();
};

/// Finds the IMU's units, clock and mount by comparing it with the LiDAR's own `path`, which starts at the identity.
/// Each repair of `logged` is told to `warnings`. Nothing, and a warning, if no choice makes the two agree.
std::optional<ImuCalibration> calibrate_imu(const Recording& recording, const ImuCalibration& logged,
                                            const std::vector<LidarMotion>& path, Warnings& warnings);

}  // namespace myotis
