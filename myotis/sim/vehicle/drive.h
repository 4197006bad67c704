#pragma once

#include <deque>

#include "myotis/core/rig_errors.h"
#include "myotis/sim/vehicle/quadrotor.h"

namespace myotis {

/// What lies between a command and the rotors: a slow link, motors that are not linear, and a battery that sags.
class Drive {
 public:
  Drive(const RigErrors& errors, const VehicleSettings& vehicle);

  /// Call every kPhysicsStep. Gives the command that reaches the autopilot now.
  RateCommand delayed(const RateCommand& command);
  /// The speeds that the rotors make for, when a mixer asks for `wanted` with `used_share` of the battery gone.
  RotorValues rotor_speeds(const RotorValues& wanted, double used_share) const;

 private:
  double curve_;
  double sag_;
  double max_speed_radps_;
  std::deque<RateCommand> on_the_way_;
};

}  // namespace myotis
