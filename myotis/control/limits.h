#pragma once

#include <algorithm>

#include "myotis/core/fields.h"

namespace myotis {

/// How briskly the UAV may move. Each limit bounds a vector's length.
struct MotionLimits {
  double speed_mps = 4;
  double vertical_speed_mps = 2;
  double acceleration_mps2 = 2;
  double jerk_mps3 = 15;
  double snap_mps4 = 200;
  double heading_rate_radps = 1;
  double heading_acceleration_radps2 = 2;
  /// For stopping short of an obstacle, and for getting back into a path's corridor.
  double emergency_acceleration_mps2 = 5;

  /// In an emergency the limits of acceleration, jerk and snap all grow by this factor.
  double emergency_factor() const { return std::max(1.0, emergency_acceleration_mps2 / acceleration_mps2); }

  Fields fields() {
    return {{"speed_mps", &speed_mps, 0.2, 10},
            {"vertical_speed_mps", &vertical_speed_mps, 0.2, 5},
            {"acceleration_mps2", &acceleration_mps2, 0.5, 7},
            {"jerk_mps3", &jerk_mps3, 5, 60},
            {"snap_mps4", &snap_mps4, 40, 1000},
            {"heading_rate_radps", &heading_rate_radps, 0.1, 3},
            {"heading_acceleration_radps2", &heading_acceleration_radps2, 0.5, 10},
            {"emergency_acceleration_mps2", &emergency_acceleration_mps2, 0.5, 8}};
  }
};

}  // namespace myotis
