#include "myotis/sim/vehicle/quadrotor.h"

#include <cmath>

namespace myotis {

std::array<RotorValues, 3> rotor_levers_m(const VehicleSettings& vehicle) {
  return {vehicle.rotor_offset_m * RotorValues(1, 1, -1, -1), vehicle.rotor_offset_m * RotorValues(-1, 1, 1, -1),
          vehicle.torque_per_thrust_m * RotorValues(1, -1, 1, -1)};
}

Quadrotor::Quadrotor(const VehicleSettings& vehicle, const Pose& T_world_start)
    : vehicle_(vehicle),
      levers_m_(rotor_levers_m(vehicle)),
      rotor_decay_(std::exp(-kPhysicsStepS / vehicle.rotor_lag_s)),
      state_{.position = T_world_start.translation(), .orientation = Quat(T_world_start.linear())} {}

void Quadrotor::spin(const RotorValues& wanted_speeds, const Air& air) {
  const RotorValues before = speeds_;
  speeds_ = wanted_speeds + rotor_decay_ * (speeds_ - wanted_speeds);
  if (speeds_.maxCoeff() < 1e-3) speeds_.setZero();
  thrusts_n_ = air.thrust_gain * vehicle_.thrust_coefficient * (before.square() + speeds_.square()) / 2;
}

void Quadrotor::fly(const Air& air) {
  const Vec3& rates = state_.angular_velocity;
  const Vec3 velocity = state_.velocity - air.velocity;
  const Vec3 up = state_.orientation * exp_rotation(rates * kPhysicsStepS / 2) * Vec3::UnitZ();
  const Vec3 drag =
      vehicle_.rotor_drag * (velocity - velocity.dot(up) * up) + vehicle_.body_drag * velocity.norm() * velocity;
  const Vec3 torque((levers_m_[0] * thrusts_n_).sum(), (levers_m_[1] * thrusts_n_).sum(),
                    (levers_m_[2] * thrusts_n_).sum());
  const Vec3& inertia = vehicle_.inertia_kgm2;
  integrate((thrust_n() * up - drag) / vehicle_.mass_kg - kGravityMps2 * Vec3::UnitZ(),
            (torque - rates.cross(inertia.cwiseProduct(rates))).cwiseQuotient(inertia));
}

void Quadrotor::stand(const Pose& T_world_rest) {
  // Critically damped legs, which give 1.5 cm at 1 m/s.
  static constexpr double kLegRatePerS = 25;
  const auto spring = [](const Vec3& offset, const Vec3& rate) -> Vec3 {
    if (offset.norm() + rate.norm() < 1e-9) return Vec3::Zero();
    return kLegRatePerS * (kLegRatePerS * offset - 2 * rate);
  };
  integrate(
      spring(T_world_rest.translation() - state_.position, state_.velocity),
      spring(log_rotation(state_.orientation.conjugate() * Quat(T_world_rest.linear())), state_.angular_velocity));
}

void Quadrotor::fall(double rest_z) {
  state_.angular_velocity.setZero();
  state_.velocity = Vec3(0, 0, std::min(state_.velocity.z(), 0.0));
  integrate(-kGravityMps2 * Vec3::UnitZ(), Vec3::Zero());
  if (state_.position.z() > rest_z) return;
  state_.position.z() = rest_z;
  state_.velocity.setZero();
}

void Quadrotor::integrate(const Vec3& acceleration, const Vec3& angular_acceleration) {
  state_.acceleration = acceleration;
  state_.position += kPhysicsStepS * (state_.velocity + kPhysicsStepS / 2 * acceleration);
  state_.velocity += kPhysicsStepS * acceleration;
  mean_angular_velocity_ = state_.angular_velocity + kPhysicsStepS / 2 * angular_acceleration;
  state_.orientation = (state_.orientation * exp_rotation(kPhysicsStepS * mean_angular_velocity_)).normalized();
  state_.angular_velocity += kPhysicsStepS * angular_acceleration;
}

}  // namespace myotis
