#pragma once

#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

double length_of(std::span<const Vec3> line);

/// The point `distance_m` along a line of at least one point, or its end.
Vec3 point_along(std::span<const Vec3> line, double distance_m);

/// The same line with points added, so that none is further than `spacing_m` from the next.
std::vector<Vec3> subdivided(std::span<const Vec3> line, double spacing_m);

}  // namespace myotis
