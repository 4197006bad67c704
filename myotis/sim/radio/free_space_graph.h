#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// Points spread through free space, linked where they see each other. They lie about a passage's width apart, so a
/// mine, a cavern and the open air all need few. The graph grows outwards from where it is asked about.
class FreeSpaceGraph {
 public:
  struct Link {
    int to = 0;
    float length_m = 0;
  };

  struct Node {
    Vec3 position = Vec3::Zero();
    /// How far apart nodes should lie around here.
    double spacing_m = 0;
    std::vector<Link> links;
  };

  /// `world` must outlive the graph, and not change.
  FreeSpaceGraph(const World& world, double reach_m);

  /// The index of a node near `position` and in sight of it. The graph then covers all within its reach of there.
  int attach(const Vec3& position);

  const std::vector<Node>& nodes() const { return nodes_; }
  /// Grows whenever links may have been added.
  std::size_t version() const { return nodes_.size() - unexpanded_.size(); }

 private:
  using Cell = std::array<int, 3>;

  int add_node(const Vec3& position);
  void link(int a, int b);
  /// Nearest first.
  std::vector<int> nodes_within(const Vec3& position, double radius_m) const;
  void grow_around(const Vec3& position);
  void expand(int node);
  /// The node, its neighbours and theirs. Once for each node.
  std::vector<int> neighbourhood(int node);

  const World& world_;
  double reach_m_;
  Box limits_;
  std::vector<Vec3> directions_;
  Random random_{1};
  std::vector<Node> nodes_;
  std::vector<int> unexpanded_;
  /// For each node, the last in whose neighbourhood it was listed.
  std::vector<int> listed_for_;
  std::map<Cell, std::vector<int>> nodes_by_cell_;
};

}  // namespace myotis
