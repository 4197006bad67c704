#pragma once

#include <span>

#include "myotis/core/geometry.h"

namespace myotis {

/// Whether something solid keeps a ball of `radius_m` from flying straight from the LiDAR at `origin` to `target`. Fog
/// does not count, as some rays get through every part of it. Nor does what is as thin as a rod, or out of sight.
bool is_solid_ahead(const Vec3& origin, std::span<const Vec3f> returns, const Vec3& target, double radius_m);

}  // namespace myotis
