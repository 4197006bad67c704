#pragma once

#include <vector>

#include "myotis/scenario/scenario.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// Of each UAV, standing. Throws InputError if one cannot stand at its start, and then suggests a place nearby.
std::vector<Pose> stand_at_starts(const Scenario& scenario, const World& world);

}  // namespace myotis
