#pragma once

#include "myotis/scenario/scenario.h"
#include "myotis/sim/generate/generate.h"

namespace myotis {

/// Hazards of each kind in turn, at random places away from the starts; fewer if there is no such place. A rockfall
/// comes down as the first UAV draws near, and so on none.
std::vector<ScenarioHazard> scatter_hazards(const GeneratedWorld& world, int count, std::uint64_t seed);

}  // namespace myotis
