#pragma once

#include <array>

#include "myotis/localization/surface_patch.h"

namespace myotis {

/// The sums from which the mean and the spread of some points follow.
struct PointMoments {
  float count = 0;
  Vec3f sum = Vec3f::Zero();
  Vec3f squares = Vec3f::Zero();
  /// Of xy, yz and zx.
  Vec3f products = Vec3f::Zero();

  void add(const Vec3f& point);
  /// Adds `other`'s points, each moved by `shift`.
  void add(const PointMoments& other, const Vec3f& shift);
};

/// The shape of the points around one place. It needs no rings, nor any order among the points.
struct Feature {
  enum class Shape { kNone, kPlane, kEdge, kBlob };

  Shape shape = Shape::kNone;
  Vec3 centre = Vec3::Zero();
  /// Planes through the centre, the thinnest direction first.
  std::array<SurfacePatch, 2> sides;

  /// Nothing holds a point along its widest direction, in which the points mostly end only because their block does.
  std::size_t side_count() const { return shape == Shape::kNone ? 0 : shape == Shape::kPlane ? 1 : 2; }
};

/// The points of `moments` are relative to `origin`. A plane or an edge must spread by more than `least_sigma_m`.
Feature feature_of(const PointMoments& moments, const Vec3& origin, double least_sigma_m);

}  // namespace myotis
