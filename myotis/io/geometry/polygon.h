#pragma once

#include <span>

#include "myotis/core/mesh.h"

namespace myotis {

/// Adds triangles that cover the flat polygon through `corners`, which are indices of `vertices`. It may be concave,
/// and may reach round a hole through a slit. False if it is concave and has over kMaxConcaveCorners.
[[nodiscard]] bool triangulate_polygon(std::span<const Vec3f> vertices, std::vector<std::uint32_t> corners,
                                       decltype(Mesh::triangles)& triangles);

}  // namespace myotis
