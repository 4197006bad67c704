#pragma once

#include <span>

#include "myotis/slam/graph/pose_graph.h"

namespace myotis {

/// Moves the nodes towards the least sum of squared errors, by at most `iterations` steps of Levenberg-Marquardt.
/// `weights` has a factor for each edge's information; 0 leaves the edge out.
void solve_least_squares(PoseGraph& graph, std::span<const double> weights, int iterations);

}  // namespace myotis
