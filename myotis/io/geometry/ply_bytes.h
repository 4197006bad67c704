#pragma once

#include <span>
#include <string>

#include "myotis/core/mesh.h"
#include "myotis/core/site_grid.h"

namespace myotis {

/// A binary PLY file with float x y z, and `uchar int` faces if there are any triangles.
std::string ply_bytes(std::span<const Vec3f> vertices, std::span<const std::array<std::uint32_t, 3>> triangles = {});
/// Local points, in the site's grid. They are doubles unless the two are the same.
std::string ply_bytes(std::span<const Vec3f> points, const SiteGrid& site);

}  // namespace myotis
