#pragma once

#include "myotis/sim/generate/network.h"
#include "myotis/sim/generate/site.h"

namespace myotis::worldgen {

/// Digs the network's man-made links as drifts and shafts, with timbering, track, ducts and wagons.
void dig_mine(const Network& network, Site& site, Random& random);

/// A smooth, concrete-lined tunnel.
Passage lined_tunnel(const Vec3& from, const Vec3& to);

}  // namespace myotis::worldgen
