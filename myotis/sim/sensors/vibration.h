#pragma once

#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/sim/vehicle/quadrotor.h"

namespace myotis {

/// What the rotors add to an IMU's samples: each one's turn and its blades' passing as tones, which alias, over a white
/// floor. All of it grows with the thrust.
class Vibration {
 public:
  /// `hover_mps2` is the RMS on each axis of the accelerometer.
  Vibration(double hover_mps2, const VehicleSettings& vehicle, Random random);

  /// Call after every physics step.
  void shake(ImuSample& sample, const Quadrotor& body);

 private:
  static constexpr int kTones = 8;
  /// The cosines of the tones, and then their sines.
  using Waves = Eigen::Matrix<double, 2 * kTones, 1>;

  /// How the tones and the floor show on the three axes of one instrument.
  struct Response {
    Response(double rms, double floor_density, Random& random);
    Vec3 to(const Waves& waves, Random& random) const { return mix * waves + random.normal3(floor_sigma); }

    double floor_sigma;
    Eigen::Matrix<double, 3, 2 * kTones> mix;
  };

  Random random_;
  double weight_n_;
  Response accelerometer_;
  Response gyro_;
  RotorValues angles_ = RotorValues::Zero();
};

}  // namespace myotis
