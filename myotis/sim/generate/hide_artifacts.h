#pragma once

#include "myotis/sim/generate/generate.h"
#include "myotis/sim/generate/site.h"

namespace myotis::worldgen {

/// Lays up to `count` artifacts on `world`'s floors, at hiding places that are well apart from each other and from the
/// base. No class comes twice before all have come once.
std::vector<GeneratedWorld::Artifact> hide_artifacts(const Site& site, const GeneratedWorld& world, std::size_t count,
                                                     Random& random);

}  // namespace myotis::worldgen
