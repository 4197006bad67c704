#pragma once

#include <algorithm>

#include "myotis/core/fields.h"

namespace myotis {

struct PlannerSettings {
  /// Paths are pushed this far from obstacles where there is room.
  double comfort_clearance_m = 1.4;
  /// How far ahead on the route the local planner aims.
  double carrot_m = 16;
  /// The speed at the least clearance, and what each further metre of clearance adds.
  double narrow_speed_mps = 0.45;
  double speed_per_clearance_per_s = 4.2;
  /// Near teammates, moving things, and anything that has just appeared in open space.
  double cautious_speed_mps = 1.5;
  /// Along its own trail in fog.
  double blind_speed_mps = 1;
  /// Unknown cells count as this much nearer than they are, since rays that pass close by the edge of something black
  /// clear the cells that hold it.
  double unknown_margin_m = 0.15;

  double speed_with(double spare_clearance_m) const {
    constexpr double kNarrowestM = 0.02;
    return narrow_speed_mps + speed_per_clearance_per_s * std::max(spare_clearance_m - kNarrowestM, 0.0);
  }

  Fields fields() {
    return {{"comfort_clearance_m", &comfort_clearance_m, 0.5, 2.5},
            {"carrot_m", &carrot_m, 4, 22},
            {"narrow_speed_mps", &narrow_speed_mps, 0.1, 2},
            {"speed_per_clearance_per_s", &speed_per_clearance_per_s, 0.5, 10},
            {"cautious_speed_mps", &cautious_speed_mps, 0.3, 10},
            {"blind_speed_mps", &blind_speed_mps, 0.3, 1.2},
            {"unknown_margin_m", &unknown_margin_m, 0, 0.4}};
  }
};

}  // namespace myotis
