#pragma once

#include <span>
#include <vector>

#include "myotis/survey/team_walls.h"

namespace myotis {

/// A small square of surface, in the world.
struct WallPoint {
  Vec3f position;
  /// Towards free space.
  Vec3f normal;
  float size_m = 0;
  /// By any UAV's camera.
  bool searched = false;
};

/// The surfaces within `region`, once where several pieces show them: from a fine piece before a coarse one, and
/// otherwise from the newest. `pieces` are in the order of TeamWalls::pieces().
std::vector<WallPoint> merged_surface(std::span<const PlacedPiece> pieces, const Box& region);

}  // namespace myotis
