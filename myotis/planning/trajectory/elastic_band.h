#pragma once

#include <span>
#include <vector>

#include "myotis/control/motion_smoother.h"
#include "myotis/planning/trajectory/corridor.h"

namespace myotis {

/// The part of a corridor that the band leaves free, for smoothing to cut bends in.
inline double corridor_reserve_m(double corridor_m) { return std::min(0.4 * corridor_m, 0.05); }

/// One point for each station, within its corridor, such that the line through them bends least. The line sets out
/// from `guide` in its direction as far as the corridor allows, and ends at the last station.
std::vector<Vec3> relax_band(std::span<const CorridorStation> stations, const GuidePoint& guide);

}  // namespace myotis
