#include "myotis/slam/graph/robust_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "myotis/registration/point_to_plane.h"
#include "myotis/slam/graph/least_squares.h"

namespace myotis {
namespace {

/// The kernel's squared width shrinks by at most this in each round.
constexpr double kNarrowing = 2;
constexpr int kIterationsARound = 2;
constexpr int kFinalIterations = 30;

/// 0 for the other edges.
std::vector<double> closure_misfits(const PoseGraph& graph) {
  std::vector<double> misfits;
  misfits.reserve(graph.edges.size());
  for (const PoseEdge& edge : graph.edges) misfits.push_back(edge.is_closure ? misfit_of(edge, graph.nodes) : 0);
  return misfits;
}

std::vector<bool> at_most(const std::vector<double>& misfits, double most) {
  std::vector<bool> within;
  within.reserve(misfits.size());
  for (const double misfit : misfits) within.push_back(misfit <= most);
  return within;
}

/// Of the finite values that belong to `chosen` closures; 0 if there are none.
double median_of_closures(const PoseGraph& graph, const std::vector<double>& values, const std::vector<bool>& chosen) {
  std::vector<double> picked;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (graph.edges[i].is_closure && chosen[i] && std::isfinite(values[i])) picked.push_back(values[i]);
  }
  std::ranges::sort(picked);
  return picked.empty() ? 0 : picked[picked.size() / 2];
}

void solve_with(PoseGraph& graph, const std::vector<bool>& kept) {
  solve_least_squares(graph, std::vector<double>(kept.begin(), kept.end()), kFinalIterations);
}

void solve_with_kernel(PoseGraph& graph, const std::vector<bool>& eligible, double width) {
  // An edge that hardly pulls would still fill the factorization in.
  constexpr double kLeastWeight = 1e-4;
  std::vector<double> weights = closure_misfits(graph);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] = geman_mcclure_weight(weights[i] / width);
    if (!eligible[i] || !(weights[i] > kLeastWeight)) weights[i] = 0;
  }
  solve_least_squares(graph, weights, kIterationsARound);
}

/// A guess that was solved with wrong closures would vouch for them.
void place_by_odometry(PoseGraph& graph) {
  std::vector<std::vector<const PoseEdge*>> odometry_at(graph.nodes.size());
  for (const PoseEdge& edge : graph.edges) {
    if (edge.is_closure) continue;
    odometry_at[edge.from].push_back(&edge);
    odometry_at[edge.to].push_back(&edge);
  }
  std::vector<bool> placed(graph.nodes.size());
  for (std::size_t first = 0; first < placed.size(); ++first) {
    if (placed[first]) continue;
    placed[first] = true;
    for (std::vector<std::size_t> open{first}; !open.empty();) {
      const std::size_t node = open.back();
      open.pop_back();
      for (const PoseEdge* edge : odometry_at[node]) {
        const std::size_t next = edge->from == node ? edge->to : edge->from;
        if (placed[next]) continue;
        placed[next] = true;
        graph.nodes[next] = graph.nodes[node] * (edge->from == node ? edge->T_from_to : edge->T_from_to.inverse());
        open.push_back(next);
      }
    }
  }
}

/// For each closure, the least misfit round a cycle with another that joins nearly the same nodes; infinite if there is
/// none. The nodes must be placed by odometry.
std::vector<double> short_cycle_misfits(const PoseGraph& graph) {
  constexpr std::size_t kNearNodes = 4;
  // Takes the `second` node's surroundings to the `first`'s.
  std::multimap<std::pair<std::size_t, std::size_t>, std::pair<const PoseEdge*, Pose>> motions;
  for (const PoseEdge& edge : graph.edges) {
    if (!edge.is_closure) continue;
    const Pose motion = graph.nodes[edge.from] * edge.T_from_to * graph.nodes[edge.to].inverse();
    motions.insert({{edge.from, edge.to}, {&edge, motion}});
    motions.insert({{edge.to, edge.from}, {&edge, motion.inverse()}});
  }
  const auto below = [&](std::size_t node) { return node - std::min(node, kNearNodes); };
  std::vector<double> misfits;
  for (const PoseEdge& edge : graph.edges) {
    double& least = misfits.emplace_back(edge.is_closure ? std::numeric_limits<double>::infinity() : 0);
    for (std::size_t from = below(edge.from); edge.is_closure && from <= edge.from + kNearNodes; ++from) {
      const auto end = motions.upper_bound({from, edge.to + kNearNodes});
      for (auto other = motions.lower_bound({from, below(edge.to)}); other != end; ++other) {
        if (other->second.first == &edge) continue;
        const PoseCorrection error = correction_between(
            edge.T_from_to, graph.nodes[edge.from].inverse() * other->second.second * graph.nodes[edge.to]);
        least = std::min(least, error.dot(edge.information.lazyProduct(error)));
      }
    }
  }
  return misfits;
}

/// Narrows the kernel for as long as the misfits fall with it. Gives its last width.
double anneal(PoseGraph& graph, const std::vector<bool>& eligible) {
  constexpr double kWidthOverMedian = 10;
  constexpr double kLeastWidth = 1e-9;
  constexpr double kStillFalling = 0.98;
  constexpr int kMostRounds = 80;
  const auto fitting_width = [&] {
    return std::max(kWidthOverMedian * median_of_closures(graph, closure_misfits(graph), eligible), kLeastWidth);
  };
  double width = fitting_width();
  for (int round = 0; round < kMostRounds; ++round) {
    solve_with_kernel(graph, eligible, width);
    const double next = std::max(fitting_width(), width / kNarrowing);
    if (next > kStillFalling * width) break;
    width = next;
  }
  return width;
}

}  // namespace

std::vector<bool> refine_pose_graph(PoseGraph& graph, const std::vector<bool>& kept) {
  solve_with(graph, kept);
  const std::vector<double> misfits = closure_misfits(graph);
  double width = 0;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (kept[i] && misfits[i] > kRarePoseMisfit) width = std::max(width, misfits[i]);
  }
  const std::vector<bool> all(kept.size(), true);
  for (; width > kRarePoseMisfit / kNarrowing; width /= kNarrowing) solve_with_kernel(graph, all, width);
  std::vector<bool> fitting = at_most(closure_misfits(graph), kRarePoseMisfit);
  if (fitting != kept) solve_with(graph, fitting);
  return fitting;
}

std::vector<bool> solve_pose_graph(PoseGraph& graph) {
  constexpr double kSupportedOverMedian = 30;
  constexpr double kKeptOverWidth = 3;
  // By its own information, such a closure is within a sigma.
  constexpr double kAlwaysKeptMisfit = 1;
  constexpr int kMostSortings = 5;
  const std::vector<bool> all(graph.edges.size(), true);

  place_by_odometry(graph);
  const std::vector<double> cycles = short_cycle_misfits(graph);
  const std::vector<bool> supported = at_most(cycles, kSupportedOverMedian * median_of_closures(graph, cycles, all));
  const auto closures_among = [&](const std::vector<bool>& chosen) {
    return std::ranges::count(chosen, true) - std::ranges::count(graph.edges, false, &PoseEdge::is_closure);
  };
  // Where closures are sparse, being alone says nothing against one.
  const bool mostly_supported = 2 * closures_among(supported) > closures_among(all);
  const double width = anneal(graph, mostly_supported ? supported : all);

  std::vector<bool> kept;
  for (int sorting = 0; sorting < kMostSortings; ++sorting) {
    std::vector<bool> fitting = at_most(closure_misfits(graph), std::max(kKeptOverWidth * width, kAlwaysKeptMisfit));
    if (fitting == kept) break;
    kept = std::move(fitting);
    solve_with(graph, kept);
  }
  return kept;
}

}  // namespace myotis
