#include "myotis/sim/radio/signal_paths.h"

#include <cmath>
#include <queue>

namespace myotis {
namespace {

constexpr std::size_t kMaxCachedTrees = 64;
constexpr int kTighteningRounds = 3;
constexpr int kSlideBisections = 5;

/// Keeps only the corners that cannot be skipped.
std::vector<Vec3> skip_corners(const World& world, const std::vector<Vec3>& path) {
  std::vector<Vec3> kept{path.front()};
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    if (!world.in_sight(kept.back(), path[i + 1])) kept.push_back(path[i]);
  }
  kept.push_back(path.back());
  return kept;
}

/// Moves `corner` as far towards `target` as keeps both of its neighbours in sight.
void slide_corner(const World& world, const Vec3& before, Vec3& corner, const Vec3& after, const Vec3& target) {
  Vec3 step = target - corner;
  for (int i = 0; i < kSlideBisections && step.norm() > 0.1; ++i) {
    step /= 2;
    if (world.in_sight(corner + step, after) && world.in_sight(corner + step, before)) corner += step;
  }
}

std::vector<Vec3> pulled_taut(const World& world, std::vector<Vec3> path) {
  for (int round = 0; round < kTighteningRounds; ++round) {
    path = skip_corners(world, path);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      const Vec3& before = path[i - 1];
      const Vec3& after = path[i + 1];
      const Vec3 level(path[i].x(), path[i].y(), nearest_on_segment(path[i], before, after).z());
      for (const Vec3& target : {level, before, after}) slide_corner(world, before, path[i], after, target);
    }
  }
  return skip_corners(world, path);
}

}  // namespace

std::vector<Vec3> SignalPaths::between(const Vec3& a, const Vec3& b) {
  if (!((a - b).norm() <= reach_m_)) return {};
  if (world_.in_sight(a, b)) return {a, b};
  const int root = graph_.attach(a);
  const int leaf = graph_.attach(b);
  if (trees_version_ != graph_.version() || trees_.size() > kMaxCachedTrees) trees_.clear();
  trees_version_ = graph_.version();
  if (!trees_.contains(root)) {
    if (trees_.contains(leaf)) return between(b, a);
    trees_[root] = tree_from(root);
  }
  const Tree& tree = trees_[root];
  if (tree[leaf] < 0 && leaf != root) return {};
  std::vector<Vec3> path{b};
  for (int node = leaf; node >= 0; node = tree[node]) path.push_back(graph_.nodes()[node].position);
  path.push_back(a);
  return pulled_taut(world_, std::move(path));
}

SignalPaths::Tree SignalPaths::tree_from(int root) const {
  using Entry = std::pair<float, int>;
  const std::vector<FreeSpaceGraph::Node>& nodes = graph_.nodes();
  Tree tree(nodes.size(), -1);
  std::vector<float> distances_m(nodes.size(), static_cast<float>(1.1 * reach_m_));
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(distances_m[root] = 0, root);
  while (!open.empty()) {
    const auto [distance_m, node] = open.top();
    open.pop();
    if (distance_m > distances_m[node]) continue;
    for (const auto& [to, length_m] : nodes[node].links) {
      if (distance_m + length_m >= distances_m[to]) continue;
      tree[to] = node;
      open.emplace(distances_m[to] = distance_m + length_m, to);
    }
  }
  return tree;
}

}  // namespace myotis
