#pragma once

#include <vector>

#include "myotis/mapping/point_index.h"

namespace myotis {

/// A sparse set of places on the floor that looked safe to land on.
class LandMap {
 public:
  /// Keeps the spot unless another is near, or one near it has proved unsafe.
  void add(const Vec3& spot);
  /// Forgets the spots at a place that has proved unsafe, and refuses new ones there.
  void invalidate(const Vec3& place);
  bool is_invalid(const Vec3& place) const;

  std::vector<Vec3> all() const;

 private:
  static constexpr double kSpacingM = 2.5;
  static constexpr double kInvalidRadiusM = 0.8;

  std::vector<Vec3> spots_;
  PointIndex index_{4 * kSpacingM};
  std::vector<Vec3> invalid_;
};

}  // namespace myotis
