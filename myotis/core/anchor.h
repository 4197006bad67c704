#pragma once

#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// A place on a UAV's way to which lasting things are tied: the origin of one of its submaps. `odom` is the odometry's
/// frame, which is smooth but drifts. The world is the frame that the team shares; closing a loop moves anchors in it.
struct Anchor {
  /// It stands for the way from then until the next anchor.
  Time time;
  /// Where the odometry had it at that time. It never changes.
  Pose T_odom_anchor = Pose::Identity();
  Pose T_world_anchor = Pose::Identity();

  /// For what was placed in `odom` on its stretch of the way.
  Pose T_world_odom() const { return T_world_anchor * T_odom_anchor.inverse(); }
};

/// All of one UAV's, in order of time. An anchor keeps its index. With none, `odom` is the world.
using Anchors = std::vector<Anchor>;

}  // namespace myotis
