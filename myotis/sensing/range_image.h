#pragma once

#include <span>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// A scan's ranges by ring and column, 0 where nothing returned. A border one cell wide gives every cell eight
/// neighbours: it is empty above and below, and repeats the opposite column at the sides.
class RangeImage {
 public:
  /// The points must be finite. Their direction alone decides their cell.
  RangeImage(std::span<const LidarPoint> points, const Lidar& lidar);

  int rings() const { return rings_; }
  int columns() const { return columns_; }
  /// From a cell to the one on the next ring.
  int stride() const { return columns_ + 2; }
  int cell(int ring, int column) const { return (ring + 1) * stride() + column + 1; }
  int ring_of(int cell) const { return cell / stride() - 1; }
  int column_of(int cell) const { return cell % stride() - 1; }

  const std::vector<float>& ranges_m() const { return ranges_m_; }
  /// For each point.
  const std::vector<int>& cells() const { return cells_; }

  void clear(int cell) { ranges_m_[cell] = 0; }
  /// Takes the points in empty cells out of cells().
  void forget_cleared() {
    std::erase_if(cells_, [&](int cell) { return !(ranges_m_[cell] > 0); });
  }

 private:
  int rings_;
  int columns_;
  std::vector<float> ranges_m_;
  std::vector<int> cells_;
};

/// How far the ranges of neighbouring rays may differ on one surface that faces the LiDAR, noise included.
inline float range_tolerance_m(float range_m) { return 0.12F + 0.02F * range_m; }

/// The range at which a ray meets a plane that the rays to either side of it meet at `a_m` and `b_m`.
inline float range_between_m(float a_m, float b_m) { return 2 * a_m * b_m / (a_m + b_m); }

/// The angle from one ring to the next.
inline double ring_spacing(const Lidar& lidar) { return lidar.vertical_fov / std::max(lidar.rings - 1, 1); }

}  // namespace myotis
