#pragma once

#include <vector>

#include "myotis/scenario/scenario.h"
#include "myotis/sim/world/world.h"

namespace myotis {

struct PlacedArtifact {
  ArtifactClass kind = ArtifactClass::kSurvivor;
  Pose T_world_artifact = Pose::Identity();
  /// In its own frame.
  Box extent;
};

/// A scenario's world with everything set down in it.
struct Scene {
  /// Artifacts are among its solids.
  World world;
  std::vector<PlacedArtifact> artifacts;
  /// Of each UAV, standing.
  std::vector<Pose> starts;
  /// Of the base and then of each relay, lifted clear of the floor.
  std::vector<Vec3> antennas;
};

/// Throws InputError if a UAV cannot stand at its start.
Scene build_scene(const Scenario& scenario);

}  // namespace myotis
