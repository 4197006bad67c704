#pragma once

#include <optional>

#include "myotis/localization/inertial/imu_comparison.h"

// A rough calibration from any first guess, close enough for the filter to finish. Each part stays as guessed unless
// another value fits clearly better, and a minority of faulty readings does not mislead it.
namespace myotis {

struct GyroFit {
  Duration clock_offset{};
  Quat R_body_lidar = Quat::Identity();
  /// As in InertialState.
  Vec3 bias = Vec3::Zero();
  double gain = 1;
};

/// Whether `fit` explains most of the LiDAR's turning. False if there are too few pairs to tell.
bool gyro_agrees(const ImuComparison& comparison, const GyroFit& fit);
/// Nothing if no clock offset within reach, and no mount, bias and gain that a gyro might have, makes it agree.
std::optional<GyroFit> fit_gyro(const ImuComparison& comparison, const GyroFit& guess);

struct AccelerometerFit {
  /// A body that turns about one axis only leaves the mount's angle about it to the accelerometer.
  Quat R_body_lidar = Quat::Identity();
  /// 1, or -1 for an accelerometer that gives gravity's sign to its readings.
  double sign = 1;
  /// The specific force at rest, in the map's frame.
  Vec3 felt_gravity = Vec3::Zero();
};

/// `gyro` must agree.
AccelerometerFit fit_accelerometer(const ImuComparison& comparison, const GyroFit& gyro);

}  // namespace myotis
