#pragma once

#include "myotis/sim/generate/network.h"
#include "myotis/sim/generate/site.h"

namespace myotis::worldgen {

/// Hollows the network's natural links into winding passages and pits, and some junctions into chambers with boulders
/// and dripstone.
void hollow_cave(const Network& network, Site& site, Random& random);

}  // namespace myotis::worldgen
