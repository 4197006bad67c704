#pragma once

#include "myotis/core/fields.h"

namespace myotis {

/// Gains are per unit of mass, in SI units.
struct ControllerSettings {
  double horizontal_position_gain = 6;
  double horizontal_velocity_gain = 4;
  double vertical_position_gain = 15;
  double vertical_velocity_gain = 8;
  double tilt_gain = 9;
  double heading_gain = 4;
  double max_tilt_deg = 40;
  /// How far the body's rates trail a command that has arrived: the autopilot's rate loop and the rotors together.
  double rate_lag_s = 0.04;
  /// Half the angle of the cone that the body's z axis circles, to sweep the gaps between the LiDAR's rings.
  double nod_deg = 1.5;
  /// From a command until the autopilot has it, as assumed until it has been learnt.
  double command_delay_s = 0.06;
  /// A vehicle that proves to be beyond one of these lands at once.
  double max_command_delay_s = 0.22;
  double max_hover_throttle = 0.85;
  double max_vibration_mps2 = 10;

  Fields fields() {
    return {{"horizontal_position_gain", &horizontal_position_gain, 0.5, 30},
            {"horizontal_velocity_gain", &horizontal_velocity_gain, 0.5, 15},
            {"vertical_position_gain", &vertical_position_gain, 0.5, 50},
            {"vertical_velocity_gain", &vertical_velocity_gain, 0.5, 20},
            {"tilt_gain", &tilt_gain, 1, 20},
            {"heading_gain", &heading_gain, 0.5, 10},
            {"max_tilt_deg", &max_tilt_deg, 10, 60},
            {"rate_lag_s", &rate_lag_s, 0, 0.15},
            {"nod_deg", &nod_deg, 0, 5},
            {"command_delay_s", &command_delay_s, 0, 0.4},
            {"max_command_delay_s", &max_command_delay_s, 0.05, 1},
            {"max_hover_throttle", &max_hover_throttle, 0.1, 1},
            {"max_vibration_mps2", &max_vibration_mps2, 0.5, 100}};
  }
};

}  // namespace myotis
