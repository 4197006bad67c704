#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// Both faces of each triangle are solid.
struct Mesh {
  std::vector<Vec3f> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

}  // namespace myotis
