#include "myotis/slam/match/surfel.h"

#include <tsl/robin_map.h>

#include <algorithm>
#include <array>

#include "myotis/core/random.h"
#include "myotis/localization/cell_grid.h"
#include "myotis/registration/principal_axes.h"

namespace myotis {
namespace {

constexpr double kFinestCellM = 0.5;
constexpr int kCellSizes = 3;
constexpr int kLeastPointsASurfel = 8;
/// Standard deviations across the plane and, at least, along it. The shares are of the cell's side.
constexpr double kMostThicknessM = 0.045;
constexpr double kLeastWidthShare = 0.12;
constexpr double kMostThicknessOverWidth = 0.45;
/// At a more grazing view it is unsure which side was seen.
constexpr double kLeastFacing = 0.04;

struct PointMoments {
  void add(const Vec3& point, const Vec3& to_viewer) {
    ++count;
    sum += point;
    products += point * point.transpose();
    views += to_viewer;
  }
  void add(const PointMoments& other) {
    count += other.count;
    sum += other.sum;
    products += other.products;
    views += other.views;
  }
  Vec3 mean() const { return sum / count; }

  int count = 0;
  Vec3 sum = Vec3::Zero();
  Mat3 products = Mat3::Zero();
  Vec3 views = Vec3::Zero();
};

/// Its cells stay in the order in which they were first hit.
class MomentGrid {
 public:
  explicit MomentGrid(double cell_m) : cell_m_(cell_m) {}

  PointMoments& at(const Vec3& point) {
    const auto [entry, is_new] =
        indices_.try_emplace(cell_key(askew_cell_of(in_askew_grid(point), cell_m_)), cells_.size());
    return is_new ? cells_.emplace_back() : cells_[entry->second];
  }
  double cell_m() const { return cell_m_; }
  const std::vector<PointMoments>& cells() const { return cells_; }

 private:
  double cell_m_;
  tsl::robin_map<std::uint64_t, std::size_t, CellKeyHash> indices_;
  std::vector<PointMoments> cells_;
};

enum class Sides { kSeen, kBoth };

/// Adds its surfel if the cell is flat. False if its points are too few or too narrow to tell.
bool judge_cell(const PointMoments& cell, double cell_m, Sides sides, Surfels& surfels) {
  if (cell.count < kLeastPointsASurfel) return false;
  const Vec3 mean = cell.mean();
  const auto [variances, axes] = principal_axes(cell.products / cell.count - mean * mean.transpose());
  if (variances[1] < square(kLeastWidthShare * cell_m)) return false;
  const double facing = axes.col(0).dot(cell.views) / cell.count;
  const bool flat = variances[0] < std::min(square(kMostThicknessM), square(kMostThicknessOverWidth) * variances[1]);
  for (const double side : {1, -1}) {
    if (flat && (sides == Sides::kBoth || side * facing > kLeastFacing)) {
      surfels.push_back({mean.cast<float>(), (side * axes.col(0)).cast<float>()});
    }
  }
  return true;
}

Surfels surfels_of(MomentGrid grid, Sides sides) {
  Surfels surfels;
  for (int size = 0; size < kCellSizes; ++size) {
    MomentGrid coarser(2 * grid.cell_m());
    for (const PointMoments& cell : grid.cells()) {
      if (!judge_cell(cell, grid.cell_m(), sides, surfels)) coarser.at(cell.mean()).add(cell);
    }
    grid = std::move(coarser);
  }
  surfels.shrink_to_fit();
  return surfels;
}

}  // namespace

Surfels fit_surfels(std::span<const ViewedPoints> views) {
  MomentGrid grid(kFinestCellM);
  for (const auto& [origin, points] : views) {
    for (const Vec3f& point : points) {
      grid.at(point.cast<double>()).add(point.cast<double>(), (origin - point).normalized().cast<double>());
    }
  }
  return surfels_of(std::move(grid), Sides::kSeen);
}

Surfels fit_two_sided_surfels(const std::vector<Vec3f>& points) {
  MomentGrid grid(kFinestCellM);
  for (const Vec3f& point : points) grid.at(point.cast<double>()).add(point.cast<double>(), Vec3::Zero());
  return surfels_of(std::move(grid), Sides::kBoth);
}

Surfels spread_sample(const Surfels& surfels, std::size_t count) {
  if (surfels.size() <= count) return surfels;
  // Each axis is faced forwards, backwards or hardly.
  constexpr float kFacing = 0.38F;
  std::array<Surfels, 3 * 3 * 3> by_direction;
  for (const Surfel& surfel : surfels) {
    const Eigen::Array3i side =
        (surfel.normal.array() > -kFacing).cast<int>() + (surfel.normal.array() > kFacing).cast<int>();
    by_direction[side.x() + 3 * (side.y() + 3 * side.z())].push_back(surfel);
  }
  Random random(surfels.size());
  Surfels sample;
  while (sample.size() < count) {
    for (Surfels& left : by_direction) {
      if (left.empty() || sample.size() == count) continue;
      std::swap(left[random.index(left.size())], left.back());
      sample.push_back(left.back());
      left.pop_back();
    }
  }
  return sample;
}

Vec3 dominant_normal(const Surfels& surfels, const Vec3& guess) {
  Vec3 direction = guess;
  for (const double cone_deg : {40, 25, 15, 10}) {
    Vec3 sum = direction;
    for (const Surfel& surfel : surfels) {
      const double along = direction.dot(surfel.normal.cast<double>());
      if (std::abs(along) > std::cos(radians(cone_deg))) sum += along * surfel.normal.cast<double>();
    }
    direction = sum.normalized();
  }
  return direction;
}

}  // namespace myotis
