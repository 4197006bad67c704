#pragma once

#include <span>
#include <vector>

#include "myotis/briefing/terrain.h"

namespace myotis {

/// More than a step is a scramble; more than a scramble cannot be walked.
inline constexpr double kHighestStepM = 0.55;
inline constexpr double kHighestScrambleM = 1.2;

struct Way {
  struct Step {
    TerrainIndex voxel;
    /// Whether it is reached on foot from the one before.
    bool on_foot = true;
  };

  /// Empty if no floor is known.
  std::vector<Step> steps;
  /// If not, it ends as near as one can walk.
  bool arrives = false;
};

/// For each goal, the easiest way from the floor nearest to `entrance`: upright, level and clear of walls where it can
/// be. It leaves the floor only where no way on foot is known, however long, and then as little as it can.
std::vector<Way> find_ways(const Terrain& terrain, const Vec3& entrance, std::span<const Vec3> goals);

}  // namespace myotis
