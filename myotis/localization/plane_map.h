#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "myotis/localization/cell_grid.h"
#include "myotis/localization/plane_cell.h"
#include "myotis/localization/range_bias.h"

namespace myotis {

/// A point, and the plane of the map that it should lie on.
struct PlaneMatch {
  /// From the LiDAR to the point.
  Vec3 arm;
  Vec3 normal;
  double distance_m = 0;
  /// Of `distance_m`, if the pose were right.
  double variance = 0;
  /// How much of an error in the range bias shows in `distance_m`.
  double bias_effect = 0;
  /// Valid until the map changes.
  const SurfacePatch* patch = nullptr;
  /// Its index in the scan.
  std::size_t point = 0;
};

/// De-skewed points in the map's axes.
struct PlacedScan {
  /// Where the LiDAR was. The points are relative to it.
  Vec3 origin;
  std::vector<Vec3f> points;
};

/// Every surface seen so far, as a few planes in each cell of a grid.
class PlaneMap {
 public:
  PlaneMap(double cell_m, double range_sigma_m);

  void insert(const PlacedScan& scan);
  /// For each point, the nearest plane in its cell that faces the sensor, if there is one.
  std::vector<PlaneMatch> match(const PlacedScan& scan, PlaneAge age) const;
  /// Planes are fitted to the ranges as they come, and each match allows for the bias as it is known by then.
  RangeBias& range_bias() { return range_bias_; }
  /// Takes time in proportion to the map.
  std::size_t bytes() const;

 private:
  struct OpenCell {
    std::uint64_t key;
    std::uint32_t check_at_scan;
  };

  void close_idle_cells();

  float cells_per_m_;
  SurfaceNoise noise_;
  RangeBias range_bias_;
  Random random_{1};
  std::uint32_t scan_count_ = 0;
  tsl::robin_map<std::uint64_t, std::unique_ptr<PlaneCell>, CellKeyHash> cells_;
  std::deque<OpenCell> open_;
};

}  // namespace myotis
