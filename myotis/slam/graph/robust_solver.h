#pragma once

#include "myotis/slam/graph/pose_graph.h"

// Graduated non-convexity (Yang et al., 2020): closures are weighed by a kernel that narrows step by step, so that
// those which agree with each other win before any is given up. Both functions say, for each edge, whether it was kept.
namespace myotis {

/// For a graph whose information is about right, and whose closures were checked. Those not `kept` so far are left out
/// unless they fit now. It is quick if none has to be given up.
std::vector<bool> refine_pose_graph(PoseGraph& graph, const std::vector<bool>& kept);

/// For a graph from anywhere. Many closures may be wild, and the information may be off by any factor. It
/// starts from the odometry, with the closures that a neighbour bears out.
std::vector<bool> solve_pose_graph(PoseGraph& graph);

}  // namespace myotis
