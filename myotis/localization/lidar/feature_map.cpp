#include "myotis/localization/lidar/feature_map.h"

namespace myotis {
namespace {

constexpr std::array kFeatureCellsM{0.2, 0.4, 0.8, 1.6};
/// Further off than this many cells, the errors of a pose blur a cell and the rays are too few to fill it.
constexpr double kReachInCells = 100;
/// A full cell stays as it is, so that a revisit is drawn to the old map and does not drag it along.
constexpr float kFullCellPoints = 100;
/// Of a cell's side. An evenly covered block of two cells a side spreads by 0.58.
constexpr double kLeastSpreadShare = 0.3;

/// The grids lie askew: borders that cut all of a straight tunnel alike would cause small errors that add up.
const Mat3 kWorldFromGrid = Eigen::AngleAxisd(0.5, Vec3(2, 3, 6) / 7).toRotationMatrix();

/// Wraps round after two million cells.
std::uint64_t feature_cell_key(const Eigen::Array3i& cell) {
  const auto part = [](int index) { return static_cast<std::uint64_t>(index) & 0x1fffff; };
  return part(cell.x()) | part(cell.y()) << 21 | part(cell.z()) << 42;
}

/// Rounds down, by truncating a positive number.
Eigen::Array3i feature_cell_of(const Vec3& point, double cell_m, double shift_cells = 0) {
  constexpr int kBias = 1 << 30;
  return ((kWorldFromGrid.transpose() * point).array() * (1 / cell_m) + (kBias + shift_cells)).cast<int>() - kBias;
}

Vec3 feature_cell_corner(const Eigen::Array3i& cell, double cell_m) {
  return kWorldFromGrid * (cell.cast<double>() * cell_m).matrix();
}

int finest_level_at(double range_m) {
  int level = 0;
  while (level + 1 < std::ssize(kFeatureCellsM) && range_m > kReachInCells * kFeatureCellsM[level]) ++level;
  return level;
}

}  // namespace

void FeatureMap::insert(const Vec3& sensor, std::span<const Vec3f> points_from_sensor) {
  for (const Vec3f& from_sensor : points_from_sensor) {
    const Vec3 point = sensor + from_sensor.cast<double>();
    for (int level = finest_level_at(from_sensor.norm()); level < std::ssize(grids_); ++level) {
      const Eigen::Array3i cell = feature_cell_of(point, kFeatureCellsM[level]);
      PointMoments& moments = grids_[level][feature_cell_key(cell)];
      if (moments.count >= kFullCellPoints) continue;
      moments.add((point - feature_cell_corner(cell, kFeatureCellsM[level])).cast<float>());
    }
  }
}

/// From the eight cells that meet at the corner nearest to the point.
Feature FeatureMap::feature_in(int level, const Vec3& point) const {
  const double cell_m = kFeatureCellsM[level];
  const Eigen::Array3i first = feature_cell_of(point, cell_m, -0.5);
  PointMoments block;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Array3i step(corner & 1, corner >> 1 & 1, corner >> 2);
    const auto cell = grids_[level].find(feature_cell_key(first + step));
    if (cell != grids_[level].end()) block.add(cell->second, feature_cell_corner(step, cell_m).cast<float>());
  }
  return feature_of(block, feature_cell_corner(first, cell_m), kLeastSpreadShare * cell_m);
}

Feature FeatureMap::feature_at(const Vec3& point, double range_m) const {
  Feature blob;
  for (int level = finest_level_at(range_m); level < std::ssize(grids_); ++level) {
    Feature feature = feature_in(level, point);
    if (feature.shape == Feature::Shape::kPlane || feature.shape == Feature::Shape::kEdge) return feature;
    if (blob.shape != Feature::Shape::kNone) break;
    blob = feature;
  }
  return blob;
}

}  // namespace myotis
