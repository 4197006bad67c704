#pragma once

#include "myotis/briefing/terrain.h"

namespace myotis {

/// To the eight columns around one. The first four share a side with it, and go round anticlockwise.
inline constexpr std::array<TerrainIndex, 8> kFloorSteps{
    {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}}};

/// The footing in the column `step` away, if there is one within `voxels` of this height.
inline std::optional<TerrainIndex> floor_beside(const Terrain& terrain, const TerrainIndex& footing,
                                                const TerrainIndex& step, int voxels = 1) {
  for (int up = -voxels; up <= voxels; ++up) {
    if (const TerrainIndex next = above(footing + step, up); terrain.footing(next) != nullptr) return next;
  }
  return std::nullopt;
}

/// How many of the eight columns around it have floor at about its height.
inline int support_of(const Terrain& terrain, const TerrainIndex& footing) {
  return static_cast<int>(std::ranges::count_if(
      kFloorSteps, [&](const TerrainIndex& step) { return floor_beside(terrain, footing, step).has_value(); }));
}

/// The groups of voxels that touch, at least by a corner. Each is in the order of a flood from its first.
std::vector<std::vector<TerrainIndex>> clusters_of(const std::vector<TerrainIndex>& voxels);

/// The one that is nearest to their mean.
TerrainIndex middle_of(const std::vector<TerrainIndex>& cluster);

inline double area_m2_of(std::size_t voxels) { return static_cast<double>(voxels) * square(Terrain::kVoxelM); }

}  // namespace myotis
