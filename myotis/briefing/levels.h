#pragma once

#include "myotis/briefing/terrain.h"

namespace myotis {

/// The floors between two heights, as a plan draws them. Lines lie at z = 0.
struct Level {
  using Line = std::vector<Vec3>;

  /// Of its floors.
  Box extent;
  /// Closed loops. A place is inside an odd number of them.
  std::vector<Line> floor;
  std::vector<Line> unsearched;
  /// The parts of the floor's outline that are wall. Along the rest, the floor drops away or was not seen.
  std::vector<Line> walls;
};

/// The footings that are part of a floor of some size, in order.
std::vector<TerrainIndex> main_floors(const Terrain& terrain);

/// The lowest first. Floors are parted where they lie over each other, or have nothing between them but a shaft.
std::vector<Level> levels_of(const Terrain& terrain, const std::vector<TerrainIndex>& floors);

/// The index of the one on whose plan something at this height belongs. There must be one.
std::size_t level_at(const std::vector<Level>& levels, double height_m);

}  // namespace myotis
