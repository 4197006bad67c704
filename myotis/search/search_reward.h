#pragma once

#include <functional>
#include <optional>

#include "myotis/core/vectors.h"

namespace myotis {

/// A viewpoint that a UAV could fly to next, as its own maps know it. Costs and values are in metres of flight through
/// open space. Later versions may add members at the end.
struct GoalCandidate {
  Vec3 position = Vec3::Zero();
  /// A frontier borders on unknown space; any other viewpoint shows surface that the cameras have not yet covered.
  bool frontier = true;
  /// What the view is worth.
  double value = 0;
  /// Of the route there.
  double cost = 0;
  /// How much dearer the way home is from there than from here; negative on the way back.
  double deeper = 0;
  /// What the chosen strategy gives it, with teammates' maps and the operator's wishes weighed in.
  double built_in_reward = 0;
};

/// Ranks the viewpoints; nothing drops one. A UAV prefers the best one within 20 m if its reward is positive, and
/// otherwise takes the best of all. Viewpoints beyond the battery, and surface that a teammate has covered, are not
/// offered. Each UAV calls its own copy, perhaps at the same time as others.
using SearchReward = std::function<std::optional<double>(const GoalCandidate&)>;

}  // namespace myotis
