#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Which parts of the calibration the present motion shows, axis by axis in the body's frame. At other times the noise
/// in the estimated motion would pass for evidence, and the estimates would wander.
struct Excitation {
  using Axes = Eigen::Array<bool, 3, 1>;

  /// Of the body, from one scan to the next.
  struct Motion {
    Vec3 rates;
    Vec3 rate_change;
    Vec3 acceleration;
    /// From its mean over the last seconds.
    Vec3 specific_force_change;
    /// What vibration adds to that, and to the rates.
    double force_noise_mps2;
    double rate_noise_radps;
  };

  explicit Excitation(const Motion& motion) {
    constexpr double kLeastRateRadps = 0.05;
    constexpr double kLeastAccelerationMps2 = 0.3;
    constexpr double kNoiseSigmas = 4;
    const auto across = [](const Vec3& vector, double least) -> Axes {
      return vector.squaredNorm() - vector.array().square() > square(least);
    };
    mount_position = across(motion.rates, kLeastRateRadps);
    mount_rotation = mount_position || across(motion.acceleration, kLeastAccelerationMps2);
    // Fitted to noise, a gain would shrink, as that makes the noise smaller.
    gyro_gain = motion.rates.array().abs() > kLeastRateRadps + kNoiseSigmas * motion.rate_noise_radps;
    accelerometer_gain =
        motion.specific_force_change.array().abs() > kLeastAccelerationMps2 + kNoiseSigmas * motion.force_noise_mps2;
    clock = motion.rate_change.norm() > kLeastRateRadps || motion.acceleration.norm() > kLeastAccelerationMps2;
  }

  Axes mount_rotation;
  Axes mount_position;
  Axes gyro_gain;
  Axes accelerometer_gain;
  bool clock;
};

}  // namespace myotis
