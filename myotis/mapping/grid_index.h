#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>

#include "myotis/core/geometry.h"

namespace myotis {

/// Coordinates on a regular grid. `Grid` keeps the indices of different grids apart.
template <class Grid>
struct GridIndex {
  int x = 0;
  int y = 0;
  int z = 0;

  /// The index of the cube, `1 / per_metre` on a side, that holds `point`.
  template <class Point>
  static GridIndex containing(const Point& point, double per_metre) {
    const auto floor = [](double value) {
      const int whole = static_cast<int>(value);
      return whole - static_cast<int>(value < whole);
    };
    return {floor(point.x() * per_metre), floor(point.y() * per_metre), floor(point.z() * per_metre)};
  }

  /// Its lowest corner, in units of the grid.
  Vec3 corner() const { return {static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)}; }
  GridIndex operator+(const GridIndex& other) const { return {x + other.x, y + other.y, z + other.z}; }
  auto operator<=>(const GridIndex&) const = default;

  /// One step along -x, +x, -y, +y, -z or +z for `side` 0 to 5.
  static GridIndex towards(int side) {
    const int step = side % 2 * 2 - 1;
    return {side / 2 == 0 ? step : 0, side / 2 == 1 ? step : 0, side / 2 == 2 ? step : 0};
  }

  struct Hash {
    std::size_t operator()(const GridIndex& index) const {
      const auto wide = [](int value) { return static_cast<std::uint64_t>(value); };
      return (wide(index.x) * 0x9e3779b97f4a7c15 + wide(index.y) * 0xc2b2ae3d27d4eb4f +
              wide(index.z) * 0x165667b19e3779f9) >>
             32;
    }
  };
};

template <class Index, class Value>
using GridTable = tsl::robin_map<Index, Value, typename Index::Hash>;

/// Visits the index of every cube that may lie within `radius_m` of `centre`.
template <class Index, class Visit>
void for_each_index_near(const Vec3& centre, double radius_m, double per_metre, const Visit& visit) {
  const Index low = Index::containing(Vec3(centre.array() - radius_m), per_metre);
  const Index high = Index::containing(Vec3(centre.array() + radius_m), per_metre);
  for (int z = low.z; z <= high.z; ++z) {
    for (int y = low.y; y <= high.y; ++y) {
      for (int x = low.x; x <= high.x; ++x) visit(Index{x, y, z});
    }
  }
}

}  // namespace myotis
