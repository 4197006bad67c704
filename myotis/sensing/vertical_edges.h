#pragma once

#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// Where a surface that faces the LiDAR ends sideways, as a wall does at a door or against the sky.
struct VerticalEdge {
  /// On the edge, and a few rays in from it.
  LidarPoint end;
  LidarPoint inside;
  /// How far apart the rays meet the surface there.
  float step_m = 0;
};

/// Those that several rings cross at one place. A level edge is none: where a ring crosses it moves with the LiDAR.
std::vector<VerticalEdge> find_vertical_edges(const std::vector<LidarPoint>& points, const Lidar& lidar);

}  // namespace myotis
