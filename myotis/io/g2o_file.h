#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "myotis/slam/graph/pose_graph.h"

namespace myotis {

/// A pose graph with the names that a file gives its nodes.
struct NumberedGraph {
  PoseGraph graph;
  std::vector<std::int64_t> ids;
};

/// Reads VERTEX_SE3:QUAT, EDGE_SE3:QUAT and FIX lines. The node named by FIX, or else the one with the lowest id, comes
/// first. The first edge between two consecutive ids is odometry, and all others are closures. Throws InputError.
NumberedGraph read_g2o_file(const std::filesystem::path& file);

/// "x y z qx qy qz qw".
std::string g2o_pose_text(const Pose& pose);
/// Ties to the world have no line in that format, and are left out.
std::string g2o_text(const NumberedGraph& numbered);

}  // namespace myotis
