#pragma once

#include <optional>

#include "myotis/slam/graph/pose_graph.h"

namespace myotis {

/// For each node, how uncertain `target` is relative to it, as the covariance of a PoseCorrection of T_world_target. It
/// is that of the surest single chain of `kept` edges, which other chains could only lower. Nothing where none reaches.
std::vector<std::optional<PoseMatrix>> covariances_to(std::size_t target, const PoseGraph& graph,
                                                      const std::vector<bool>& kept);

}  // namespace myotis
