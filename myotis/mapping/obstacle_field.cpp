#include "myotis/mapping/obstacle_field.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr int kCacheSide = 32;

/// A block's points are padded to a multiple of this, so that the vector loop has no remainder.
constexpr std::size_t kDistanceLanes = 8;

// Each clone does the same sums, and a minimum is the same in any order.
// ThreadSanitizer is not ready yet when the loader picks a clone.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
[[gnu::target_clones("avx2", "default")]]
#endif
float least_squared_distance(const std::vector<float>& coordinates, const Vec3f& point) {
  const std::size_t count = coordinates.size() / 3;
  const float* xs = coordinates.data();
  const float* ys = xs + count;
  const float* zs = ys + count;
  const float x = point.x();
  const float y = point.y();
  const float z = point.z();
  float least = 1e9F;
#pragma omp simd reduction(min : least)
  for (std::size_t i = 0; i < count; ++i) {
    const float squared = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y) + (zs[i] - z) * (zs[i] - z);
    least = squared < least ? squared : least;
  }
  return least;
}

/// From the first point that is no further than `squared` to `point`.
Vec3f offset_from_nearest(const std::vector<float>& coordinates, const Vec3f& point, float squared) {
  const std::size_t count = coordinates.size() / 3;
  for (std::size_t i = 0; i < count; ++i) {
    Vec3f offset = point - Vec3f(coordinates[i], coordinates[count + i], coordinates[2 * count + i]);
    if (offset.squaredNorm() <= squared * 1.0001F) return offset;
  }
  return Vec3f::Zero();
}

}  // namespace

ObstacleField::ObstacleField(const DenseMap& map, const std::optional<Box>& bounds, double unknown_margin_m)
    : map_(map),
      bounds_(bounds),
      unknown_margin_m_(unknown_margin_m),
      cache_(static_cast<std::size_t>(kCacheSide) * kCacheSide * kCacheSide) {
  const double span = std::ceil(kMaxReachM / map.block_m());
  for_each_index_near<BlockIndex>(Vec3::Constant(0.5), span, 1, [&](const BlockIndex& step) {
    const double least_m = (step.corner().array().abs() - 1).max(0).matrix().norm() * map.block_m();
    if (least_m < kMaxReachM) surroundings_.emplace_back(square(least_m), step);
  });
  std::ranges::sort(surroundings_, {}, [](const auto& entry) {
    return std::tuple(entry.first, entry.second.corner().squaredNorm(), entry.second);
  });
}

void ObstacleField::collect(const BlockIndex& index, const DenseBlock& block, Points& points) const {
  scratch_.clear();
  map_.append_surface(index, scratch_);
  const CellSet unknown = ~block.known();
  for (int side = 0; side < 6; ++side) {
    const DenseBlock* next = map_.block(index + BlockIndex::towards(side));
    const Vec3 to_face = CellIndex::towards(side).corner() * (map_.cell_m() / 2 - unknown_margin_m_);
    (block.free & unknown.beside(side, next != nullptr ? ~next->known() : ~CellSet{})).for_each([&](int slot) {
      scratch_.emplace_back((map_.centre_of(cell_of(index, slot)) + to_face).cast<float>());
    });
  }
  while (scratch_.size() % kDistanceLanes != 0) scratch_.emplace_back(scratch_.front());
  const std::size_t count = scratch_.size();
  points.coordinates.resize(3 * count);
  points.extent.setEmpty();
  for (std::size_t i = 0; i < count; ++i) {
    points.extent.extend(scratch_[i]);
    for (int axis = 0; axis < 3; ++axis) points.coordinates[axis * count + i] = scratch_[i][axis];
  }
}

const ObstacleField::Points& ObstacleField::points_of(const BlockIndex& index) const {
  constexpr int kMask = kCacheSide - 1;
  Points& points = cache_[(index.x & kMask) + kCacheSide * ((index.y & kMask) + kCacheSide * (index.z & kMask))];
  if (points.index == index && points.checked_at == map_.revision()) return points;

  const DenseBlock* block = map_.block(index);
  if (points.index != index) points = {.index = index};
  if (block != nullptr && block->revision != points.revision) {
    collect(index, *block, points);
    points.revision = block->revision;
  }
  points.checked_at = map_.revision();
  return points;
}

Clearance ObstacleField::from_bounds(const Vec3& point, double reach_m) const {
  Clearance result{reach_m};
  if (!bounds_) return result;
  const Vec3 at = T_world_map_ * point;
  for (int side = 0; side < 6; ++side) {
    const int axis = side / 2;
    const double inside_m = side % 2 == 0 ? at[axis] - bounds_->min()[axis] : bounds_->max()[axis] - at[axis];
    if (inside_m >= result.distance_m) continue;
    result = {std::max(inside_m, 0.0), T_world_map_.linear().transpose() * -CellIndex::towards(side).corner()};
  }
  return result;
}

Clearance ObstacleField::nearest(const Vec3& point, double reach_m) const {
  if (map_.at(point) == Occupancy::kUnknown) return {};
  Clearance bounded = from_bounds(point, std::min(reach_m, kMaxReachM));

  const auto home = BlockIndex::containing(point, 1 / map_.block_m());
  const Vec3f at = point.cast<float>();
  const auto block_m = static_cast<float>(map_.block_m());
  const Vec3f inside = at - home.corner().cast<float>() * block_m;
  const auto gap = [&](int step, float from) {
    const float gap_m = std::max({step * block_m - from, from - (step + 1) * block_m, 0.0F});
    return gap_m * gap_m;
  };

  auto least = static_cast<float>(square(bounded.distance_m));
  const Points* winner = nullptr;
  for (const auto& [at_least, step] : surroundings_) {
    if (at_least >= least) break;
    if (gap(step.x, inside.x()) + gap(step.y, inside.y()) + gap(step.z, inside.z()) >= least) continue;
    const Points& points = points_of(home + step);
    if (points.coordinates.empty() || points.extent.squaredExteriorDistance(at) >= least) continue;
    const float squared = least_squared_distance(points.coordinates, at);
    if (squared >= least) continue;
    least = squared;
    winner = &points;
  }
  if (winner == nullptr) return bounded;
  return {std::sqrt(least), offset_from_nearest(winner->coordinates, at, least).cast<double>().normalized()};
}

}  // namespace myotis
