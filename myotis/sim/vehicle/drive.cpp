#include "myotis/sim/vehicle/drive.h"

#include <cmath>

namespace myotis {

Drive::Drive(const RigErrors& errors, const VehicleSettings& vehicle)
    : curve_(errors.thrust_curve),
      sag_(errors.battery_sag),
      max_speed_radps_(vehicle.max_rotor_speed_radps),
      on_the_way_(std::lround(errors.command_delay_s / kPhysicsStepS)) {}

RateCommand Drive::delayed(const RateCommand& command) {
  on_the_way_.push_back(command);
  RateCommand arrived = on_the_way_.front();
  on_the_way_.pop_front();
  return arrived;
}

RotorValues Drive::rotor_speeds(const RotorValues& wanted, double used_share) const {
  // Thrust goes with the square of the speed.
  const RotorValues throttle = (wanted / max_speed_radps_).square();
  return wanted * ((1 - curve_ + curve_ * throttle) * (1 - sag_ * used_share)).sqrt();
}

}  // namespace myotis
