#include "bench/grid_astar.h"

#include <algorithm>

namespace myotis {
namespace {

/// The shortest way between two cells on an empty grid, in cells.
float grid_distance(const CellIndex& a, const CellIndex& b) {
  const int x = std::abs(a.x - b.x);
  const int y = std::abs(a.y - b.y);
  const int z = std::abs(a.z - b.z);
  const int most = std::max({x, y, z});
  const int least = std::min({x, y, z});
  const int middle = x + y + z - most - least;
  return static_cast<float>(most - middle + std::numbers::sqrt2 * (middle - least) + std::numbers::sqrt3 * least);
}

CellIndex grid_step(int number) { return {number % 3 - 1, number / 3 % 3 - 1, number / 9 - 1}; }

}  // namespace

GridAStar::GridAStar(const SphereMap& spheres) : field_(spheres.field()), blocks_(1), nodes_(kBlockCells) {
  const DenseMap& map = field_.map();
  for (const BlockIndex& index : map.block_indices()) {
    map.block(index)->free.for_each([&](int slot) {
      const double clearance_m = field_.clearance(map.centre_of(cell_of(index, slot)), kMaxSphereRadiusM);
      if (clearance_m < spheres.graph().settings().min_clearance_m) return;
      if (numbers_.try_emplace(index, blocks_.size()).second) {
        blocks_.push_back({index});
        nodes_.resize(blocks_.size() * kBlockCells);
      }
      nodes_[nodes_.size() - kBlockCells + slot].cost_per_m =
          static_cast<float>(spheres.graph().cost_of(1, clearance_m));
    });
  }
  for (Block& block : blocks_) {
    for (int i = 0; i < 27; ++i) {
      const auto [x, y, z] = grid_step(i);
      if (const auto next = numbers_.find(block.index + BlockIndex{x, y, z}); next != numbers_.end())
        block.around[i] = next->second;
    }
  }
}

int GridAStar::node_at(const Vec3& position) const {
  const auto cell = CellIndex::containing(position, 1 / field_.map().cell_m());
  return numbers_.at(block_of(cell)) * kBlockCells + slot_of(cell);
}

std::optional<Route> GridAStar::route(const Vec3& start, const Vec3& goal) {
  const auto cell_m = static_cast<float>(field_.map().cell_m());
  std::array<std::pair<CellIndex, float>, 27> half_steps;
  for (int i = 0; i < 27; ++i) half_steps[i] = {grid_step(i), cell_m / 2 * grid_distance(grid_step(i), {})};
  const int last = node_at(goal);
  const CellIndex goal_cell = cell_of_node(last);

  struct Entry {
    float estimate;
    float cost;
    int node;
    bool operator<(const Entry& other) const { return estimate > other.estimate; }
  };
  std::priority_queue<Entry> open;
  Node& first = nodes_[node_at(start)];
  first = {first.cost_per_m, 0, -1, ++search_};
  open.push({0, 0, node_at(start)});
  while (!open.empty()) {
    const Entry here = open.top();
    open.pop();
    if (here.node == last) return route_ending_at(last);
    if (here.cost > nodes_[here.node].cost) continue;
    const Block& block = blocks_[here.node / kBlockCells];
    const CellIndex inside = cell_of({}, here.node % kBlockCells);
    const float cost_per_m = nodes_[here.node].cost_per_m;
    for (const auto& [step, half_m] : half_steps) {
      const BlockIndex over = block_of(inside + step);
      const int id = block.around[13 + over.x + 3 * over.y + 9 * over.z] * kBlockCells + slot_of(inside + step);
      Node& next = nodes_[id];
      const float cost = here.cost + half_m * (cost_per_m + next.cost_per_m);
      if (std::isinf(next.cost_per_m) || (next.search == search_ && next.cost <= cost)) continue;
      next = {next.cost_per_m, cost, here.node, search_};
      open.push({cost + cell_m * grid_distance(cell_of_node(id), goal_cell), cost, id});
    }
  }
  return std::nullopt;
}

Route GridAStar::route_ending_at(int node) const {
  Route route{.cost = nodes_[node].cost};
  for (; node >= 0; node = nodes_[node].previous) route.points.push_back({field_.map().centre_of(cell_of_node(node))});
  std::ranges::reverse(route.points);
  return route;
}

}  // namespace myotis
