#pragma once

#include <cstdint>

#include "myotis/core/geometry.h"

// Hashed grids that lie askew: borders that cut all of a straight tunnel alike would cause small errors that add up.
namespace myotis {

inline const Mat3 kMapFromAskewGrid = Eigen::AngleAxisd(0.5, Vec3(2, 3, 6) / 7).toRotationMatrix();

inline Vec3 in_askew_grid(const Vec3& in_map) { return kMapFromAskewGrid.transpose() * in_map; }

/// Rounds down, by truncating a positive number.
inline Eigen::Array3i askew_cell_of(const Vec3& in_grid, double cell_m, double shift_cells = 0) {
  constexpr int kBias = 1 << 30;
  return (in_grid.array() * (1 / cell_m) + (kBias + shift_cells)).cast<int>() - kBias;
}

/// Wraps round after two million cells.
inline std::uint64_t cell_key(const Eigen::Array3i& cell) {
  const auto part = [](int index) { return static_cast<std::uint64_t>(index) & 0x1fffff; };
  return part(cell.x()) | part(cell.y()) << 21 | part(cell.z()) << 42;
}

struct CellKeyHash {
  std::size_t operator()(std::uint64_t key) const { return ((key ^ (key >> 31)) * 0xbf58476d1ce4e5b9) >> 32; }
};

}  // namespace myotis
