#include "myotis/sim/generate/lattice.h"

#include <algorithm>

namespace myotis::worldgen {
namespace {

/// From one line of the grid to the next.
Vec3 grid_step(const Vec3& direction, double spacing_m, bool sloping, Random& random) {
  constexpr double kJunctionsM = 6;
  constexpr double kMaxRiseM = 6;
  const double run_m = spacing_m * random.uniform(0.85, 1.25);
  const double rise_m = std::min((run_m - kJunctionsM) * random.uniform(0.15, 0.3), kMaxRiseM);
  const double sign = random.chance(0.35) ? 1 : -1;
  return run_m * direction + Vec3(0, 0, sloping ? sign * rise_m : 0);
}

}  // namespace

Lattice::Lattice(double spacing_m, double level_gap_m, Random& random)
    : spacing_m_(spacing_m), level_gap_m_(level_gap_m), seed_(random.bits()), columns_{Vec3::Zero()}, rows_{columns_} {
  // Every other gap between columns slopes, so that no mine of any size lacks a ramp.
  for (int i = 0; i < kReach; ++i) {
    columns_.emplace_back(columns_.back() + grid_step(Vec3::UnitX(), spacing_m, i % 2 == 1, random));
  }
  const Vec3 sideways = Vec3::UnitY() * (random.chance(0.5) ? 1 : -1);
  for (int i = 0; i < 2 * kReach; ++i) {
    const bool sloping = random.chance(0.25);
    rows_.emplace_back(rows_.back() + grid_step(sideways, spacing_m, sloping, random));
  }
}

Vec3 Lattice::offset_of(const LatticeNode& node, bool natural) const {
  Vec3 offset = columns_.at(node.column) + rows_.at(node.row + kReach) - rows_[kReach];
  offset.z() += node.level * level_gap_m_;
  if (node.column == 0) return offset;

  // The same on every level, which keeps shafts upright.
  Random random(seed_, node.column * 4 * kReach + node.row);
  const Vec3 stray{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
  return offset + spacing_m_ * stray.cwiseProduct(natural ? Vec3(0.2, 0.2, 0.04) : Vec3(0.12, 0.12, 0));
}

}  // namespace myotis::worldgen
