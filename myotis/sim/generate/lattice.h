#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "myotis/core/random.h"

namespace myotis::worldgen {

struct LatticeNode {
  int column = 0;
  int row = 0;
  int level = 0;

  auto operator<=>(const LatticeNode&) const = default;
  LatticeNode operator+(const LatticeNode& step) const {
    return {column + step.column, row + step.row, level + step.level};
  }
};

/// The places where junctions may lie: an uneven, terraced grid in levels one above the other. Passages between its
/// neighbours never cross.
class Lattice {
 public:
  /// Columns run from 0 to this, and rows as far to either side.
  static constexpr int kReach = 60;

  Lattice(double spacing_m, double level_gap_m, Random& random);

  /// From the node in column, row and level 0. Natural places stray further from the grid.
  Vec3 offset_of(const LatticeNode& node, bool natural) const;

 private:
  double spacing_m_;
  double level_gap_m_;
  std::uint64_t seed_;
  std::vector<Vec3> columns_;
  std::vector<Vec3> rows_;
};

}  // namespace myotis::worldgen
