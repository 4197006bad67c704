#pragma once

#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// A flat piece of a surface.
struct Surfel {
  Vec3f position = Vec3f::Zero();
  /// Towards the side from which it was seen.
  Vec3f normal = Vec3f::UnitZ();
};

using Surfels = std::vector<Surfel>;

/// A LiDAR's returns, and where it stood, in one frame.
struct ViewedPoints {
  Vec3f origin;
  std::vector<Vec3f> points;
};

/// Half a metre wide where the points are dense, and up to 2 m where they are not. What is not flat is left out.
Surfels fit_surfels(std::span<const ViewedPoints> views);

/// The same for points whose viewpoints are unknown: each surface is given once for either side.
Surfels fit_two_sided_surfels(const std::vector<Vec3f>& points);

/// At most `count`, shared out evenly among the directions that they face: the rare ones hold a match in a corridor.
Surfels spread_sample(const Surfels& surfels, std::size_t count);

/// The direction near `guess` along which most of them face, as floors and roofs do.
Vec3 dominant_normal(const Surfels& surfels, const Vec3& guess);

}  // namespace myotis
