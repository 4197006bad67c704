#pragma once

#include <array>

#include "myotis/core/geometry.h"

namespace myotis {

/// Rays that start near each other and run nearly parallel, so that they can be traced together.
struct RayPacket {
  static constexpr int kSize = 16;
  /// One number for each ray.
  using Lanes = Eigen::Array<float, kSize, 1>;
  using Vectors = std::array<Lanes, 3>;

  Vectors origin;
  /// Of unit length.
  Vectors direction;
  /// Before a cast, how far to look. After it, where each ray stopped.
  Lanes range_m;
  /// After a cast, the cosine between the ray and the normal of what it hit; negative if nothing returned.
  Lanes incidence;
};

}  // namespace myotis
