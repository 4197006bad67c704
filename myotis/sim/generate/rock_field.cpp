#include "myotis/sim/generate/rock_field.h"

#include <algorithm>

#include "myotis/core/random.h"

namespace myotis::worldgen {
namespace {

constexpr double kColumnM = 8;
constexpr double kDeepM = 1;

int column_of(double coordinate_m) { return static_cast<int>(std::floor(coordinate_m / kColumnM)); }

/// Within 0..1, changing smoothly over about one unit.
double value_noise(const Vec3& point, std::uint64_t seed) {
  const Eigen::Array3d cell = point.array().floor();
  const Eigen::Array3d within = point.array() - cell;
  const Eigen::Array3d blend = within * within * (3 - 2 * within);
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    double weight = 1;
    std::uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int side = corner >> axis & 1;
      weight *= side == 1 ? blend[axis] : 1 - blend[axis];
      key = (key << 20) + static_cast<std::uint64_t>(static_cast<std::int64_t>(cell[axis]) + side);
    }
    sum += weight * Random(seed, key).uniform();
  }
  return sum;
}

}  // namespace

RockField::RockField(std::span<const Passage> passages, std::uint64_t seed) : seed_(seed) {
  for (const Passage& passage : passages) {
    const Box bounds = passage.bounds();
    for (int x = column_of(bounds.min().x() - kDeepM); x <= column_of(bounds.max().x() + kDeepM); ++x) {
      for (int y = column_of(bounds.min().y() - kDeepM); y <= column_of(bounds.max().y() + kDeepM); ++y) {
        passages_by_column_[{x, y}].push_back(&passage);
      }
    }
  }
}

double RockField::depth_m(const Vec3& point) const {
  double depth = kDeepM;
  const auto column = passages_by_column_.find({column_of(point.x()), column_of(point.y())});
  if (column == passages_by_column_.end()) return depth;
  const double noise_here = noise(point);
  for (const Passage* passage : column->second) depth = std::min(depth, passage->distance_m(point, noise_here));
  return depth;
}

double RockField::noise(const Vec3& point) const {
  // Rock lies in beds, so it changes faster with height. A sum of octaves crowds round 0.5, and is stretched again.
  const Vec3 bedded(point.x(), point.y(), 1.5 * point.z());
  const double sum = 0.45 * value_noise(bedded / 3.7, seed_) + 0.35 * value_noise(bedded / 1.6, seed_ + 1) +
                     0.2 * value_noise(bedded / 0.7, seed_ + 2);
  return std::clamp(0.5 + 2 * (sum - 0.5), 0.0, 1.0);
}

}  // namespace myotis::worldgen
