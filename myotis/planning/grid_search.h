#pragma once

#include <functional>
#include <vector>

#include "myotis/mapping/obstacle_field.h"

namespace myotis {

struct GridQuery {
  Vec3 start = Vec3::Zero();
  /// A start with less is left by steps that lose none.
  double min_clearance_m = 0;
  /// An estimate of the distance left from a point. The search ends where it is zero or less.
  std::function<double(const Vec3&)> remaining_m;
  int max_expansions = 3000;
};

struct GridPath {
  /// From the start to the goal or, if that was not reached, to the point with the least distance left.
  std::vector<Vec3> points;
  bool complete = false;
};

/// A* on a 0.2 m grid that needs no preparation: a node's clearance is measured only when the node is expanded. It
/// prunes the steps that turn back, and jumps over nodes where the clearance shows them to be free.
GridPath search_grid(const ClearanceField& field, const GridQuery& query);

}  // namespace myotis
