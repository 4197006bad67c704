#include "myotis/sim/sensors/noisy_imu.h"

#include <cmath>

namespace myotis {

NoisyImu::Errors::Errors(const InertialNoise& model, const Vec3& further_bias, Random& random)
    : noise_(model.noise),
      decay_(std::exp(-kPhysicsStepS / model.drift_time_s)),
      drift_step_(model.drift * std::sqrt(model.drift_time_s / 2 * (1 - square(decay_)))),
      bias_(random.normal3(model.bias_sigma)) {
  for (double& axis : bias_) axis += random.chance(0.5) ? model.bias_mean : -model.bias_mean;
  bias_ += further_bias;
}

Vec3 NoisyImu::Errors::next(Random& random) {
  drift_ = decay_ * drift_ + random.normal3(drift_step_);
  return bias_ + drift_ + random.normal3(noise_);
}

NoisyImu::NoisyImu(const SensorSettings& sensors, const VehicleSettings& vehicle, Random random,
                   const RigErrors& errors)
    : random_(random),
      gyro_(sensors.gyro, errors.gyro_bias_radps, random_),
      accelerometer_(sensors.accelerometer, Vec3::Zero(), random_),
      gyro_gain_(Vec3::Ones() + errors.imu_scale.col(0)),
      accelerometer_gain_(Vec3::Ones() + errors.imu_scale.col(1)),
      vibration_per_newton_(sensors.vibration / (vehicle.mass_kg * kGravityMps2)),
      thrust_coefficient_(vehicle.thrust_coefficient) {
  if (errors.vibration_mps2 > 0) vibration_.emplace(errors.vibration_mps2, vehicle, Random(random_.bits()));
}

ImuSample NoisyImu::sample(Time time, const Quadrotor& body) {
  const VehicleState& state = body.state();
  const Quat halfway = state.orientation * exp_rotation(-kPhysicsStepS / 2 * body.mean_angular_velocity());
  ImuSample sample{.time = time};
  sample.angular_velocity = gyro_gain_.cwiseProduct(body.mean_angular_velocity()) + gyro_.next(random_);
  const Vec3 specific_force = halfway.conjugate() * (state.acceleration + kGravityMps2 * Vec3::UnitZ());
  sample.acceleration = accelerometer_gain_.cwiseProduct(specific_force) + accelerometer_.next(random_);
  if (vibration_) vibration_->shake(sample, body);
  if (const double sigma_mps2 = vibration_per_newton_ * body.thrust_n(); sigma_mps2 > 0) {
    // Half of the power is a tone at the rotors' speed, and half is broad.
    constexpr double kGyroPerAccelerometer = 0.03;
    rotor_angle_ = wrap_angle(rotor_angle_ + kPhysicsStepS * std::sqrt(body.thrust_n() / 4 / thrust_coefficient_));
    const Vec3 tone(std::cos(rotor_angle_), std::sin(rotor_angle_), std::sin(rotor_angle_ + 1));
    sample.acceleration += sigma_mps2 * (tone + random_.normal3(std::sqrt(0.5)));
    sample.angular_velocity += kGyroPerAccelerometer * sigma_mps2 * (tone.reverse() + random_.normal3(std::sqrt(0.5)));
  }
  return sample;
}

Vec3 NoisyImu::calibrate_gyro() {
  constexpr int kSamples = 200;
  Vec3 sum = Vec3::Zero();
  for (int i = 0; i < kSamples; ++i) sum += gyro_.next(random_);
  return sum / kSamples;
}

}  // namespace myotis
