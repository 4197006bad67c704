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

Vec3 feature_cell_corner(const Eigen::Array3i& cell, double cell_m) {
  return kMapFromAskewGrid * (cell.cast<double>() * cell_m).matrix();
}

int finest_level_at(double range_m) {
  int level = 0;
  while (level + 1 < std::ssize(kFeatureCellsM) && range_m > kReachInCells * kFeatureCellsM[level]) ++level;
  return level;
}

}  // namespace

void FeatureMap::insert(const Vec3& sensor, std::span<const Vec3f> points_from_sensor) {
  for (auto& blocks : known_blocks_) blocks.clear();
  features_.clear();
  for (const Vec3f& from_sensor : points_from_sensor) {
    const Vec3 point = sensor + from_sensor.cast<double>();
    const Vec3 in_grid = in_askew_grid(point);
    for (int level = finest_level_at(from_sensor.norm()); level < std::ssize(grids_); ++level) {
      const Eigen::Array3i cell = askew_cell_of(in_grid, kFeatureCellsM[level]);
      PointMoments& moments = grids_[level][cell_key(cell)];
      if (moments.count >= kFullCellPoints) continue;
      moments.add((point - feature_cell_corner(cell, kFeatureCellsM[level])).cast<float>());
    }
  }
}

/// From the eight cells of which `first` is the lowest.
Feature FeatureMap::block_feature(int level, const Eigen::Array3i& first) const {
  const double cell_m = kFeatureCellsM[level];
  const Eigen::Matrix3f edges = (cell_m * kMapFromAskewGrid).cast<float>();
  PointMoments block;
  for (int corner = 0; corner < 8; ++corner) {
    const Eigen::Array3i step(corner & 1, corner >> 1 & 1, corner >> 2);
    const auto cell = grids_[level].find(cell_key(first + step));
    if (cell != grids_[level].end()) block.add(cell->second, edges * step.cast<float>().matrix());
  }
  return feature_of(block, feature_cell_corner(first, cell_m), kLeastSpreadShare * cell_m);
}

/// From the cells that meet at the corner nearest to the point. It is valid until the next call.
const Feature& FeatureMap::feature_in(int level, const Vec3& in_grid) {
  const Eigen::Array3i first = askew_cell_of(in_grid, kFeatureCellsM[level], -0.5);
  const auto [known, is_new] = known_blocks_[level].try_emplace(cell_key(first), features_.size());
  if (is_new) features_.push_back(block_feature(level, first));
  return features_[known->second];
}

Feature FeatureMap::feature_at(const Vec3& point, double range_m) {
  const Vec3 in_grid = in_askew_grid(point);
  Feature blob;
  for (int level = finest_level_at(range_m); level < std::ssize(grids_); ++level) {
    const Feature& feature = feature_in(level, in_grid);
    if (feature.shape == Feature::Shape::kPlane || feature.shape == Feature::Shape::kEdge) return feature;
    if (blob.shape != Feature::Shape::kNone) break;
    blob = feature;
  }
  return blob;
}

}  // namespace myotis
