#pragma once

#include "myotis/sim/generate/floor_plan.h"
#include "myotis/sim/generate/site.h"

namespace myotis::worldgen {

/// Thick enough to bury the ragged end of a tunnel.
inline constexpr double kOuterWallM = 1.5;

/// Builds the plan with its origin at `entrance`: closed but for a doorway through the outer wall there.
void raise_building(FloorPlan plan, const Vec3& entrance, Site& site, Random& random);

}  // namespace myotis::worldgen
