#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <span>

#include "myotis/localization/lidar/feature.h"

namespace myotis {

/// All points seen so far, as their moments in grids of several sizes. A look-up takes the finest grid in which the
/// points have a shape, so a narrow tunnel and a thinly sampled street need no settings of their own.
class FeatureMap {
 public:
  void insert(const Vec3& sensor, std::span<const Vec3f> points_from_sensor);
  /// `range_m` is that at which `point` was measured.
  Feature feature_at(const Vec3& point, double range_m) const;

 private:
  struct CellHash {
    std::size_t operator()(std::uint64_t key) const { return ((key ^ (key >> 31)) * 0xbf58476d1ce4e5b9) >> 32; }
  };
  /// Each cell's points are relative to its first corner, in the world's axes.
  using Grid = tsl::robin_map<std::uint64_t, PointMoments, CellHash>;

  Feature feature_in(int level, const Vec3& point) const;

  std::array<Grid, 4> grids_;
};

}  // namespace myotis
