#include "myotis/sim/sensors/vibration.h"

#include <cmath>

namespace myotis {
namespace {

constexpr double kGyroRadpsPerMps2 = 0.04;
// Per root hertz of the one-sided spectrum.
constexpr double kAccelerometerFloor = 0.02;
constexpr double kGyroFloor = 0.001;
/// No two propellers give one thrust at quite the same speed.
const RotorValues kPropellerMismatch(0.97, 0.99, 1.01, 1.03);

}  // namespace

Vibration::Response::Response(double rms, double floor_density, Random& random)
    : floor_sigma(std::min(floor_density / std::sqrt(2 * kPhysicsStepS), rms)) {
  const double amplitude = std::sqrt(2 * (square(rms) - square(floor_sigma)) / kTones);
  for (auto axis : mix.rowwise()) {
    for (int tone = 0; tone < kTones; ++tone) {
      const double phase = random.uniform(-kPi, kPi);
      axis[tone] = amplitude * std::cos(phase);
      axis[kTones + tone] = amplitude * std::sin(phase);
    }
  }
}

Vibration::Vibration(double hover_mps2, const VehicleSettings& vehicle, Random random)
    : random_(random),
      weight_n_(vehicle.mass_kg * kGravityMps2),
      accelerometer_(hover_mps2, kAccelerometerFloor, random_),
      gyro_(kGyroRadpsPerMps2 * hover_mps2, kGyroFloor, random_) {}

void Vibration::shake(ImuSample& sample, const Quadrotor& body) {
  angles_ = (angles_ + kPhysicsStepS * kPropellerMismatch * body.rotor_speeds()).unaryExpr(&wrap_angle);
  const RotorValues cosines = angles_.cos();
  const RotorValues sines = angles_.sin();
  Waves waves;
  // Two blades pass in each turn.
  waves << cosines, cosines.square() - sines.square(), sines, 2 * sines * cosines;
  const double strength = body.thrust_n() / weight_n_;
  sample.acceleration += strength * accelerometer_.to(waves, random_);
  sample.angular_velocity += strength * gyro_.to(waves, random_);
}

}  // namespace myotis
