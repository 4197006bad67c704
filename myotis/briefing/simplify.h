#pragma once

#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// The fewest of its points that keep a line within `tolerance_m` (Douglas and Peucker). Its ends stay.
std::vector<Vec3> simplified(std::span<const Vec3> line, double tolerance_m);

}  // namespace myotis
