#pragma once

#include <deque>

#include "myotis/core/motion.h"
#include "myotis/core/random.h"
#include "myotis/core/rig.h"

namespace myotis {

/// A point mass with an attitude, lagging rates and thrust, drag, a floor at z = 0 and a noisy state estimate.
struct QuadrotorModel {
  double mass_kg = Airframe().mass_kg;
  double drag_per_s = 0.2;
  double rate_loop_lag_s = 0.025;
  double rotor_lag_s = 0.018;
  Vec3 draught_mps2 = Vec3::Zero();
  double thrust_curve = 0;
  double thrust_left = 1;
  /// Each makes commands 10 ms late.
  std::deque<RateCommand> on_the_way;
  VehicleState truth;
  double thrust_n = Airframe().mass_kg * kGravityMps2;
  Vec3 angular_acceleration = Vec3::Zero();
  Random random{1};

  VehicleState estimate() {
    VehicleState state = truth;
    state.position += random.normal3(0.003);
    state.velocity += random.normal3(0.01);
    state.orientation = state.orientation * exp_rotation(Vec3(0.005, -0.005, 0) + random.normal3(0.001));
    return state;
  }

  /// Flies for 10 ms.
  void step(const RateCommand& sent) {
    on_the_way.push_back(sent);
    const RateCommand command = on_the_way.front();
    on_the_way.pop_front();
    const double thrust = thrust_left * command.thrust * (1 - thrust_curve + thrust_curve * command.thrust);
    constexpr double h = 0.002;
    const Vec3 gyro_error = Vec3(0.005, -0.005, 0.005) + random.normal3(0.009);
    for (int i = 0; i < 5; ++i) {
      const Vec3 wanted = (command.body_rates - truth.angular_velocity - gyro_error) / (rate_loop_lag_s + rotor_lag_s);
      angular_acceleration += h / rotor_lag_s * (wanted - angular_acceleration);
      thrust_n += h / rotor_lag_s * (thrust * Airframe().max_thrust_n - thrust_n);
      truth.angular_velocity += h * angular_acceleration;
      truth.orientation = (truth.orientation * exp_rotation(h * truth.angular_velocity)).normalized();
      truth.velocity += h * (truth.orientation * Vec3(0, 0, thrust_n / mass_kg) - Vec3(0, 0, kGravityMps2) -
                             drag_per_s * truth.velocity + draught_mps2);
      truth.position += h * truth.velocity;
      if (truth.position.z() <= 0) {
        truth.position.z() = 0;
        truth.velocity.setZero();
        truth.angular_velocity.setZero();
      }
    }
    truth.time += std::chrono::milliseconds(10);
  }
};

}  // namespace myotis
