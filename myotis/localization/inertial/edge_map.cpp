#include "myotis/localization/inertial/edge_map.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr std::size_t kMostEdges = 64;
/// An edge counts once it has been seen in one place so often, over so long. Those of movers never do.
constexpr int kLeastEdgeSightings = 6;
constexpr Duration kLeastEdgeAge = std::chrono::milliseconds(750);
/// It then soon stays as it is, so that it is not dragged along.
constexpr int kSettledEdgeSightings = 20;
constexpr double kEdgeGateSigmas = 3;
constexpr double kWidestEdgeGateM = 0.8;
constexpr double kSameFacingCosine = 0.9;
constexpr double kHoldingCosine = 0.7;

bool is_same_edge(const EdgeSighting& a, const EdgeSighting& b, double gate_m) {
  return a.outwards.dot(b.outwards) > kSameFacingCosine && (a.position - b.position).head<2>().norm() < gate_m;
}

}  // namespace

void EdgeMap::insert(Time time, std::span<const EdgeSighting> sightings) {
  for (const EdgeSighting& seen : sightings) {
    const auto edge = std::ranges::find_if(edges_, [&](const Edge& known) {
      return is_same_edge(known.mean, seen, 2 * std::max(seen.sigma_m, known.mean.sigma_m));
    });
    if (edge == edges_.end()) {
      if (edges_.size() == kMostEdges) edges_.erase(std::ranges::min_element(edges_, {}, &Edge::last_seen));
      edges_.push_back({seen, time, time});
      continue;
    }
    edge->last_seen = time;
    if (edge->sightings == kSettledEdgeSightings) continue;
    edge->mean.position += (seen.position - edge->mean.position) / ++edge->sightings;
  }
}

std::optional<Shift> EdgeMap::match(std::span<const EdgeSighting> sightings, const Vec3& direction,
                                    double sigma_m) const {
  double weights = 0;
  double weighted_m = 0;
  for (const EdgeSighting& seen : sightings) {
    const double facing = seen.outwards.dot(direction);
    if (std::abs(facing) < kHoldingCosine) continue;
    const double gate_m = std::min(kEdgeGateSigmas * std::hypot(sigma_m, seen.sigma_m), kWidestEdgeGateM);
    // The oldest comes first.
    const auto edge = std::ranges::find_if(edges_, [&](const Edge& known) {
      return known.sightings >= kLeastEdgeSightings && known.last_seen - known.first_seen >= kLeastEdgeAge &&
             is_same_edge(known.mean, seen, gate_m);
    });
    if (edge == edges_.end()) continue;
    const double weight = square(facing / seen.sigma_m);
    weights += weight;
    weighted_m += weight * seen.outwards.dot(edge->mean.position - seen.position) / facing;
  }
  if (weights == 0) return std::nullopt;
  return Shift{weighted_m / weights, 1 / std::sqrt(weights)};
}

}  // namespace myotis
