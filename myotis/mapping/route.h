#pragma once

#include <vector>

#include "myotis/core/vectors.h"

namespace myotis {

/// A way through free space, flown in straight lines from point to point.
struct Route {
  struct Point {
    Vec3 position;
    double clearance_m;
  };

  /// From the start, through spheres' centres, to the goal.
  std::vector<Point> points;
  /// The length in metres, plus the risk of narrow places times its weight.
  double cost = 0;
};

}  // namespace myotis
