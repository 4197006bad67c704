#pragma once

#include <cstdint>

#include "myotis/sim/world/ray_packet.h"

namespace myotis {

/// The factor, from 0.8 to 1.2, by which the surface at the end of each ray is brighter than the mean. It lies in
/// irregular patches of 0.3-2 m, which the place and the seed alone decide.
RayPacket::Lanes reflectivity_at_ends(const RayPacket& rays, std::uint32_t seed);

}  // namespace myotis
