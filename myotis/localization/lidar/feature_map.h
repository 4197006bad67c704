#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <span>
#include <vector>

#include "myotis/localization/cell_grid.h"
#include "myotis/localization/lidar/feature.h"

namespace myotis {

/// All points seen so far, as their moments in grids of several sizes. A look-up takes the finest grid in which the
/// points have a shape, so a narrow tunnel and a thinly sampled street need no settings of their own.
class FeatureMap {
 public:
  void insert(const Vec3& sensor, std::span<const Vec3f> points_from_sensor);
  /// `range_m` is that at which `point` was measured.
  Feature feature_at(const Vec3& point, double range_m);

 private:
  /// Each cell's points are relative to its first corner, in the world's axes.
  using Grid = tsl::robin_map<std::uint64_t, PointMoments, CellKeyHash>;

  Feature block_feature(int level, const Eigen::Array3i& first) const;
  const Feature& feature_in(int level, const Vec3& in_grid);

  std::array<Grid, 4> grids_;
  /// The blocks that have been looked up since the last insertion, as indices into `features_`.
  std::array<tsl::robin_map<std::uint64_t, std::uint32_t, CellKeyHash>, 4> known_blocks_;
  std::vector<Feature> features_;
};

}  // namespace myotis
