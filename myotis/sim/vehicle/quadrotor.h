#pragma once

#include "myotis/core/motion.h"
#include "myotis/scenario/hardware.h"

namespace myotis {

/// The physics, the IMU and the autopilot all advance by this.
inline constexpr Duration kPhysicsStep = std::chrono::milliseconds(5);
inline constexpr double kPhysicsStepS = std::chrono::duration<double>(kPhysicsStep).count();

/// One number for each rotor: front left, rear left, rear right, front right.
using RotorValues = Eigen::Array4d;

/// The torque about the body's x, y and z axes that one newton of each rotor's thrust gives.
std::array<RotorValues, 3> rotor_levers_m(const VehicleSettings& vehicle);

/// What surrounds the rotors.
struct Air {
  /// In the world's frame.
  Vec3 velocity = Vec3::Zero();
  /// Over 1 near a floor or a roof.
  double thrust_gain = 1;
};

/// A rigid body with four rotors. Each of fly(), stand() and fall() moves it on by kPhysicsStep.
class Quadrotor {
 public:
  Quadrotor(const VehicleSettings& vehicle, const Pose& T_world_start);

  /// Lets the rotors follow the speeds asked of them, in rad/s, for the coming step.
  void spin(const RotorValues& wanted_speeds, const Air& air = {});
  const RotorValues& rotor_speeds() const { return speeds_; }
  double thrust_n() const { return thrusts_n_.sum(); }

  void fly(const Air& air = {});
  /// Its legs bring it to rest in `T_world_rest`.
  void stand(const Pose& T_world_rest);
  /// As a wreck: straight down, until its centre is at `rest_z`.
  void fall(double rest_z);

  /// Its acceleration is the mean over the last step. Its time is not kept.
  const VehicleState& state() const { return state_; }
  /// The mean over the last step, in the body's frame.
  const Vec3& mean_angular_velocity() const { return mean_angular_velocity_; }

 private:
  void integrate(const Vec3& acceleration, const Vec3& angular_acceleration);

  VehicleSettings vehicle_;
  std::array<RotorValues, 3> levers_m_;
  double rotor_decay_;
  RotorValues speeds_ = RotorValues::Zero();
  RotorValues thrusts_n_ = RotorValues::Zero();
  VehicleState state_;
  Vec3 mean_angular_velocity_ = Vec3::Zero();
};

}  // namespace myotis
