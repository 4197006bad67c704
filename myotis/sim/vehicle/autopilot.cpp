#include "myotis/sim/vehicle/autopilot.h"

#include <algorithm>
#include <cmath>

namespace myotis {

Autopilot::Autopilot(const VehicleSettings& vehicle, const Quat& attitude, const Vec3& gyro_bias)
    : vehicle_(vehicle), levers_m_(rotor_levers_m(vehicle)), attitude_(attitude), gyro_bias_(gyro_bias) {}

void Autopilot::on_imu(const ImuSample& sample, bool on_ground) {
  // In flight the accelerometer feels thrust and drag, and points up only on average.
  const double levelling_per_s = on_ground ? 1 : 0.1;
  const Vec3 tilt_error = sample.acceleration.normalized().cross(attitude_.conjugate() * Vec3::UnitZ());
  rates_ = sample.angular_velocity - gyro_bias_;
  attitude_ = (attitude_ * exp_rotation(kPhysicsStepS * (rates_ + levelling_per_s * tilt_error))).normalized();
}

RotorValues Autopilot::rotor_speeds(const RateCommand& command) const {
  if (!command.armed || !command.body_rates.allFinite() || !std::isfinite(command.thrust)) return RotorValues::Zero();
  const double gain_per_s = 0.55 / (vehicle_.rotor_lag_s + kPhysicsStepS);
  const Vec3 turning = gain_per_s * Vec3(1, 1, 0.5).cwiseProduct(command.body_rates - rates_);
  const Vec3& inertia = vehicle_.inertia_kgm2;
  const Vec3 torque = inertia.cwiseProduct(turning) + rates_.cross(inertia.cwiseProduct(rates_));
  const auto share_of = [&](int axis) -> RotorValues { return torque[axis] / (4 * levers_m_[axis]); };

  const double most_n = vehicle_.max_thrust_n() / 4;
  RotorValues thrusts_n = share_of(0) + share_of(1);
  thrusts_n +=
      std::min(std::clamp(command.thrust, 0.0, 1.0) * most_n, most_n - std::min(thrusts_n.maxCoeff(), most_n / 2));
  const double room_n = std::max(0.0, std::min(thrusts_n.minCoeff(), most_n - thrusts_n.maxCoeff()));
  thrusts_n += share_of(2).min(room_n).max(-room_n);
  return (thrusts_n.max(0.0).min(most_n) / vehicle_.thrust_coefficient).sqrt();
}

}  // namespace myotis
