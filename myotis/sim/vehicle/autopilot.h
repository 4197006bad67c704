#pragma once

#include "myotis/core/readings.h"
#include "myotis/sim/vehicle/quadrotor.h"

namespace myotis {

/// The flight controller beneath the autonomy: an attitude filter, a rate loop and a mixer.
class Autopilot {
 public:
  /// `gyro_bias` is what its calibration at boot found.
  Autopilot(const VehicleSettings& vehicle, const Quat& attitude, const Vec3& gyro_bias);

  /// Call every kPhysicsStep.
  void on_imu(const ImuSample& sample, bool on_ground);
  const Quat& attitude() const { return attitude_; }

  /// In rad/s. At the rotors' limits, roll and pitch come before thrust, and thrust before yaw. A command that is not
  /// a number stops the motors.
  RotorValues rotor_speeds(const RateCommand& command) const;

 private:
  VehicleSettings vehicle_;
  std::array<RotorValues, 3> levers_m_;
  Quat attitude_;
  Vec3 gyro_bias_;
  Vec3 rates_ = Vec3::Zero();
};

}  // namespace myotis
