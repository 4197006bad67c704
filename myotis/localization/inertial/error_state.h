#pragma once

#include "myotis/core/geometry.h"

/// The errors that an ErrorStateFilter estimates.
namespace myotis::error_state {

// Where each starts. Those of the mount are in the body's axes, and tilts have only x and y.
inline constexpr int kAttitude = 0;
inline constexpr int kPosition = 3;
inline constexpr int kVelocity = 6;
inline constexpr int kMapTilt = 9;
inline constexpr int kGravityTilt = 11;
inline constexpr int kGyroBias = 13;
inline constexpr int kAccelerometerBias = 16;
inline constexpr int kGyroGain = 19;
inline constexpr int kAccelerometerGain = 22;
inline constexpr int kMountRotation = 25;
inline constexpr int kMountPosition = 28;
inline constexpr int kClock = 31;
inline constexpr int kErrors = 32;

using Errors = Eigen::Matrix<double, kErrors, 1>;
using Covariance = Eigen::Matrix<double, kErrors, kErrors>;

}  // namespace myotis::error_state
