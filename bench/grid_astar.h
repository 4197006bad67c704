#pragma once

#include "myotis/mapping/cost_field.h"

namespace myotis {

/// The SphereMap's peer: optimal A* over the DenseMap's cells and their 26 neighbours, with the same cost L + c·R.
/// Like the SphereMap, it has its clearances worked out beforehand, and a search does no hashing.
class GridAStar {
 public:
  explicit GridAStar(const SphereMap& spheres);

  /// From one cell's centre to another's.
  std::optional<Route> route(const Vec3& start, const Vec3& goal);

 private:
  struct Block {
    BlockIndex index;
    /// The numbers of the 3×3×3 blocks around it, x fastest; 0 for one without flyable cells.
    std::array<int, 27> around{};
  };
  /// Numbered by block, then slot.
  struct Node {
    /// Infinite where the UAV may not fly.
    float cost_per_m = INFINITY;
    float cost = 0;
    int previous = -1;
    /// `cost` and `previous` belong to the search with this number.
    int search = 0;
  };

  int node_at(const Vec3& position) const;
  CellIndex cell_of_node(int node) const { return cell_of(blocks_[node / kBlockCells].index, node % kBlockCells); }
  Route route_ending_at(int node) const;

  const ObstacleField& field_;
  GridTable<BlockIndex, int> numbers_;
  std::vector<Block> blocks_;
  std::vector<Node> nodes_;
  int search_ = 0;
};

}  // namespace myotis
