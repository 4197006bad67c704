#pragma once

#include <map>
#include <vector>

#include "myotis/sim/radio/free_space_graph.h"

namespace myotis {

/// Short ways through free space: the shortest over a FreeSpaceGraph, then pulled taut.
class SignalPaths {
 public:
  /// `world` must outlive this, and not change.
  SignalPaths(const World& world, double reach_m) : world_(world), reach_m_(reach_m), graph_(world, reach_m) {}

  /// The path's corners, its ends included, in either order; empty if there is none of about the reach or less.
  /// Calls are cheapest when `a` stays the same.
  std::vector<Vec3> between(const Vec3& a, const Vec3& b);

 private:
  /// For each node, the next on its shortest way to the root; -1 if it has none.
  using Tree = std::vector<int>;

  Tree tree_from(int root) const;

  const World& world_;
  double reach_m_;
  FreeSpaceGraph graph_;
  /// By root, for this version of the graph.
  std::map<int, Tree> trees_;
  std::size_t trees_version_ = 0;
};

}  // namespace myotis
