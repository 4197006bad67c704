#pragma once

#include <array>
#include <cstdint>

#include "myotis/slam/match/surfel.h"

namespace myotis {

/// A histogram over pairs of surfels: how far apart they lie, and the angle between their normals. No shift or turn
/// changes it, so neither does the direction of travel.
using PlaceDescriptor = std::array<std::uint8_t, 32>;

PlaceDescriptor describe_place(const Surfels& surfels);

/// Hellinger's distance: 0 for the same histogram, and at most 1.
double place_difference(const PlaceDescriptor& a, const PlaceDescriptor& b);

}  // namespace myotis
