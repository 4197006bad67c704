#include "myotis/io/geometry/polygon.h"

#include <algorithm>

#include "myotis/io/input_limits.h"

namespace myotis {
namespace {

/// What is left of a polygon while its ears are clipped.
struct PolygonRing {
  std::span<const Vec3f> vertices;
  std::vector<std::uint32_t> corners;
  Vec3 normal = Vec3::Zero();

  std::uint32_t index(std::size_t i) const { return corners[i % corners.size()]; }
  Vec3 at(std::size_t i) const { return vertices[index(i)].cast<double>(); }
  /// Positive if the way through the three bends as the polygon does on the whole.
  double bend(const Vec3& a, const Vec3& b, const Vec3& c) const { return (b - a).cross(c - b).dot(normal); }

  bool is_convex() const {
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (bend(at(i), at(i + 1), at(i + 2)) < 0) return false;
    }
    return true;
  }

  /// Whether the triangle from corner `i` on lies within the polygon, or has no area.
  bool starts_ear(std::size_t i) const {
    const Vec3 a = at(i);
    const Vec3 b = at(i + 1);
    const Vec3 c = at(i + 2);
    if (const double turn = bend(a, b, c); turn <= 0) return turn == 0;
    return std::ranges::none_of(corners, [&](std::uint32_t corner) {
      const Vec3 p = vertices[corner].cast<double>();
      return p != a && p != b && p != c && bend(a, b, p) >= 0 && bend(b, c, p) >= 0 && bend(c, a, p) >= 0;
    });
  }
};

void clip_ears(PolygonRing& ring, decltype(Mesh::triangles)& triangles) {
  // A polygon that crosses itself may run out of ears.
  for (std::size_t i = 0, misses = 0; ring.corners.size() > 3 && misses < ring.corners.size();) {
    i = (i + 1) % ring.corners.size();
    ++misses;
    if (!ring.starts_ear(i)) continue;
    triangles.push_back({ring.index(i), ring.index(i + 1), ring.index(i + 2)});
    ring.corners.erase(ring.corners.begin() + (i + 1) % ring.corners.size());
    misses = 0;
  }
}

}  // namespace

bool triangulate_polygon(std::span<const Vec3f> vertices, std::vector<std::uint32_t> corners,
                         decltype(Mesh::triangles)& triangles) {
  PolygonRing ring{vertices, std::move(corners)};
  if (ring.corners.size() > 3) {
    // A corner that is given twice would hide its bend.
    const auto place = [&](std::uint32_t corner) { return vertices[corner]; };
    ring.corners.erase(std::ranges::unique(ring.corners, {}, place).begin(), ring.corners.end());
    if (ring.corners.size() > 1 && place(ring.corners.back()) == place(ring.corners.front())) ring.corners.pop_back();
    for (std::size_t i = 2; i < ring.corners.size(); ++i) {
      ring.normal += (ring.at(i - 1) - ring.at(0)).cross(ring.at(i) - ring.at(0));
    }
    if (!ring.is_convex()) {
      if (ring.corners.size() > kMaxConcaveCorners) return false;
      clip_ears(ring, triangles);
    }
  }
  for (std::size_t i = 2; i < ring.corners.size(); ++i)
    triangles.push_back({ring.index(0), ring.index(i - 1), ring.index(i)});
  return true;
}

}  // namespace myotis
