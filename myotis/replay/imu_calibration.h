#pragma once

#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// How a logged IMU relates to the LiDAR. The body has the IMU's origin and the LiDAR's axes.
struct ImuCalibration {
  /// To add to its stamps.
  Duration clock_offset{};
  double gyro_scale = 1;
  double accelerometer_scale = 1;
  Quat R_lidar_imu = Quat::Identity();
  Vec3 lidar_in_body = Vec3::Zero();
  Vec3 gyro_bias = Vec3::Zero();
  /// In the LiDAR's frame at the first scan. Nothing if the accelerometer is of no use.
  std::optional<Vec3> up = Vec3::UnitZ();

  /// As TF has it; without that, at the LiDAR and with its axes.
  static ImuCalibration as_logged(const Recording& recording);
};

/// Finds the IMU's units, clock and mounting by comparing it with the LiDAR's own `path`, which starts at the identity.
/// Each repair is told to `warnings`. Nothing, and a warning, if no choice makes the two agree.
std::optional<ImuCalibration> calibrate_imu(const Recording& recording, const std::vector<TimedPose>& path,
                                            Warnings& warnings);

/// The IMU's samples in order, in SI units, in the LiDAR's axes and on its clock. Where the IMU gives no attitude, the
/// gyro's is put in.
Stream<ImuSample> open_imu(const Track<LoggedImu>& imu, const ImuCalibration& calibration, Warnings& warnings);

}  // namespace myotis
