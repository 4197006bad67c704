#include "myotis/slam/graph/relative_covariance.h"

#include <queue>

namespace myotis {
namespace {

/// A turn counts by how far it moves what lies this far away.
constexpr double kSightM = 10;

/// The edge's error, as a motion about `centre` in the world's axes. Such errors simply add up along a chain.
PoseMatrix covariance_about(const Vec3& centre, const PoseEdge& edge, const std::vector<Pose>& nodes) {
  constexpr double kOpenSigma = 100;
  const PoseMatrix own = inverse_of(edge.information + PoseMatrix::Identity() / square(kOpenSigma));
  const PoseMatrix transport = correction_transport(nodes[edge.from].linear(), nodes[edge.to].translation(), centre);
  return transport * own * transport.transpose();
}

double doubt_in(const PoseMatrix& covariance) {
  return square(kSightM) * covariance.topLeftCorner<3, 3>().trace() + covariance.bottomRightCorner<3, 3>().trace();
}

}  // namespace

std::vector<std::optional<PoseMatrix>> covariances_to(std::size_t target, const PoseGraph& graph,
                                                      const std::vector<bool>& kept) {
  std::vector<std::vector<const PoseEdge*>> edges_at(graph.nodes.size());
  for (std::size_t i = 0; i < graph.edges.size(); ++i) {
    if (!kept[i]) continue;
    edges_at[graph.edges[i].from].push_back(&graph.edges[i]);
    edges_at[graph.edges[i].to].push_back(&graph.edges[i]);
  }

  std::vector<std::optional<PoseMatrix>> covariances(graph.nodes.size());
  std::vector<bool> settled(graph.nodes.size());
  using Reached = std::pair<double, std::size_t>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> open;
  covariances[target] = PoseMatrix::Zero();
  for (open.emplace(0, target); !open.empty();) {
    const std::size_t node = open.top().second;
    open.pop();
    if (settled[node]) continue;
    settled[node] = true;
    for (const PoseEdge* edge : edges_at[node]) {
      const std::size_t next = edge->from == node ? edge->to : edge->from;
      if (settled[next]) continue;
      const PoseMatrix sum =
          *covariances[node] + covariance_about(graph.nodes[target].translation(), *edge, graph.nodes);
      if (covariances[next] && doubt_in(*covariances[next]) <= doubt_in(sum)) continue;
      covariances[next] = sum;
      open.emplace(doubt_in(sum), next);
    }
  }
  return covariances;
}

}  // namespace myotis
