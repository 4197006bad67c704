#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Between two waypoints, each value changes evenly from one to the other.
struct Waypoint {
  Vec3 position = Vec3::Zero();
  double heading = 0;
  double speed_limit_mps = 4;
  /// How far from `position` the trajectory may pass.
  double corridor_m = 0.5;
};

}  // namespace myotis
