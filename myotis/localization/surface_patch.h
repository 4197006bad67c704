#pragma once

#include <array>
#include <optional>

#include "myotis/core/geometry.h"

namespace myotis {

/// The sums from which a plane is fitted to points. Positions are relative to the centre of their cell.
struct PointMoments {
  float count = 0;
  Vec3f sum = Vec3f::Zero();
  /// xx, xy, xz, yy, yz, zz.
  std::array<float, 6> products{};
  /// Of the unit directions of the rays that hit.
  Vec3f ray_sum = Vec3f::Zero();

  void add(const Vec3f& point, const Vec3f& ray) {
    count += 1;
    sum += point;
    ray_sum += ray;
    products[0] += point.x() * point.x();
    products[1] += point.x() * point.y();
    products[2] += point.x() * point.z();
    products[3] += point.y() * point.y();
    products[4] += point.y() * point.z();
    products[5] += point.z() * point.z();
  }
  /// Adds the points of a cell whose centre lies at `offset`.
  void add(const PointMoments& other, const Vec3f& offset);
  /// Halves the weight of the points so far.
  void fade();
};

/// A piece of plane, relative to the centre of its cell.
struct SurfacePatch {
  /// Points to the side from which it was seen.
  Vec3f normal = Vec3f::Zero();
  float offset_m = 0;
  /// Of the true surface about the plane, in m²: its roughness and the error of the fit.
  float variance = 0;
  /// The error of the normal, in radians.
  float tilt_sigma = 0;

  float distance_to(const Vec3f& point) const { return normal.dot(point) - offset_m; }
};

/// Nothing if the points are too few, lie on a line, or are not flat enough.
std::optional<SurfacePatch> fit_patch(const PointMoments& moments, double range_sigma_m);

}  // namespace myotis
