#include "myotis/planning/grid_search.h"

#include <algorithm>
#include <limits>
#include <queue>

namespace myotis {
namespace {

using GridNode = GridIndex<GridQuery>;

constexpr double kPitchM = 0.2;
constexpr int kLongestJump = 3;
/// Above 1, the search trades the shortest path for far fewer expansions; the path is relaxed afterwards anyway.
constexpr double kGreed = 2;
/// From a start that is too close to something, each step must gain this much.
constexpr double kLeastGainM = 0.005;
/// The spare clearance that a jump needs for each node, and that below which a step costs more.
constexpr double kSparePerJumpM = 1.5 * kPitchM;
constexpr double kCrampedM = 0.5;
constexpr int kNeighbourhood = 3 * 3 * 3;

class GridSearch {
 public:
  GridSearch(const ClearanceField& field, const GridQuery& query) : field_(field), query_(query) {}

  GridPath run() {
    labels_[{}] = {};
    open_.emplace(0, GridNode{});
    GridNode best;
    double least_left_m = std::numeric_limits<double>::infinity();
    for (int expansions = 0; !open_.empty() && expansions < query_.max_expansions && least_left_m > 0;) {
      const GridNode node = open_.top().second;
      open_.pop();
      if (!admit(node)) continue;
      ++expansions;
      if (const double left_m = query_.remaining_m(position_of(node)); left_m < least_left_m) {
        least_left_m = left_m;
        best = node;
      }
      expand(node);
    }
    GridPath path{{position_of(best)}, least_left_m <= 0};
    while (best != GridNode{}) path.points.push_back(position_of(best = labels_.at(best).parent));
    std::ranges::reverse(path.points);
    return path;
  }

 private:
  struct Label {
    double cost = 0;
    GridNode parent;
    bool closed = false;
    double clearance_m = 0;
  };

  Vec3 position_of(const GridNode& node) const { return query_.start + kPitchM * node.corner(); }

  bool admit(const GridNode& node) {
    Label& label = labels_[node];
    if (label.closed) return false;
    label.closed = true;
    label.clearance_m = field_.clearance(position_of(node), query_.min_clearance_m + 2 * kLongestJump * kPitchM);
    return node == GridNode{} ||
           label.clearance_m >= std::min(query_.min_clearance_m, labels_.at(label.parent).clearance_m + kLeastGainM);
  }

  void expand(const GridNode& node) {
    const Label label = labels_.at(node);
    const double spare_m = label.clearance_m - query_.min_clearance_m;
    const int jump = std::clamp(static_cast<int>(spare_m / kSparePerJumpM), 1, kLongestJump);
    const double cost_per_m = 1 + std::clamp(1 - spare_m / kCrampedM, 0.0, 1.0) / 2;
    const Vec3 incoming = node.corner() - label.parent.corner();
    for (int code = 0; code < kNeighbourhood; ++code) {
      const GridNode step{(code % 3 - 1) * jump, (code / 3 % 3 - 1) * jump, (code / 9 - 1) * jump};
      if (step == GridNode{} || step.corner().dot(incoming) < 0) continue;
      const Label next{label.cost + step.corner().norm() * kPitchM * cost_per_m, node};
      const auto [entry, added] = labels_.try_emplace(node + step, next);
      if (!added && (entry->second.closed || entry->second.cost <= next.cost)) continue;
      entry.value() = next;
      open_.emplace(next.cost + kGreed * query_.remaining_m(position_of(node + step)), node + step);
    }
  }

  const ClearanceField& field_;
  const GridQuery& query_;
  GridTable<GridNode, Label> labels_;
  using Entry = std::pair<double, GridNode>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
};

}  // namespace

GridPath search_grid(const ClearanceField& field, const GridQuery& query) { return GridSearch(field, query).run(); }

}  // namespace myotis
