#include "myotis/mapping/sphere_growth.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr int kBridgeTries = 40;
constexpr double kBridgeGapM = 1.5;
constexpr double kBridgeStepM = 0.35;
/// Links this close to the least clearance can close without either of their spheres shrinking.
constexpr double kTightM = 0.2;
/// Range noise can make an opening look this much narrower on each side, until its cells are refined.
constexpr double kPinchM = 0.1;
/// Two spheres, or two clearances, are about as large if the smaller is this share of the larger.
constexpr double kAboutEqualShare = 0.85;
/// A sphere covers what is centred within this share of its radius, and further by the second share of its lead in
/// size.
constexpr double kCoveredShare = 0.85;
constexpr double kCoveredLeadShare = 0.6;
/// A sphere keeps its radius until that is out by this share.
constexpr double kResizeShare = 0.08;
/// A sample with less than this share of the least clearance is not worth moving, by up to the distance.
constexpr double kHopefulShare = 0.8;
constexpr double kSampleClimbM = 1.5;
/// A bridge is tried if the straight line has the least clearance, over this.
constexpr double kBridgeLeeway = 3;
constexpr double kBridgeClimbM = 0.7;
/// A sphere is a tip if its links point this much the same way. The next lies just outside it.
constexpr double kTipAlignment = 0.85;
constexpr double kTipStepRadii = 1.05;
/// A map that has been moved is coarser than it was, and would close narrow places that are open. So a sphere that has
/// been moved is measured only from as near as the first, or once it is in sight and has lost as much as the second.
constexpr double kCheckWithinM = 4;
constexpr double kBeyondDoubtM = 0.4;

/// Whether `big` leaves a ball with nothing to add: it is about as large or larger, and near.
bool covers(const Sphere& big, const Vec3& centre, double radius_m) {
  const double reach_m = kCoveredShare * big.radius_m + kCoveredLeadShare * std::max(big.radius_m - radius_m, 0.0);
  return big.radius_m > kAboutEqualShare * radius_m && (big.centre - centre).norm() < reach_m;
}

/// The spheres within `hops` links of `from`, by links of at least `clearance_m`, and not by way of `without`.
std::vector<SphereId> reached_from(const SphereGraph& graph, SphereId from, int hops, double clearance_m = 0,
                                   SphereId without = -1) {
  std::vector<SphereId> reached{from};
  for (std::size_t begin = 0; hops > 0; --hops) {
    const std::size_t end = reached.size();
    for (; begin < end; ++begin) {
      for (const Sphere::Link& link : graph[reached[begin]].links) {
        if (link.to != without && link.clearance_m >= clearance_m && std::ranges::count(reached, link.to) == 0) {
          reached.push_back(link.to);
        }
      }
    }
  }
  return reached;
}

void measure(SphereGraph& graph, const ObstacleField& field, SphereId id, const Vec3& position) {
  const double least_m = graph.settings().min_clearance_m;
  const Sphere& sphere = graph[id];
  const double radius_m = field.clearance(sphere.centre, kMaxSphereRadiusM);
  if (sphere.unchecked && (sphere.centre - position).norm() > kCheckWithinM &&
      (radius_m > sphere.radius_m - kBeyondDoubtM || !field.map().in_sight(position, sphere.centre))) {
    return;
  }
  const auto has_closed = [&](const Sphere::Link& link) {
    return link.to > id && link.clearance_m < least_m + kTightM &&
           field.least_along(sphere.centre, graph[link.to].centre, least_m, least_m) < least_m;
  };
  if (radius_m < least_m) {
    graph.remove(id);
  } else if (sphere.unchecked || std::abs(radius_m - sphere.radius_m) > kResizeShare * sphere.radius_m ||
             std::ranges::any_of(sphere.links, has_closed)) {
    graph.resize(id, radius_m, field);
  }
}

std::optional<SphereId> try_sphere(SphereGraph& graph, const ClearanceField& field, const Vec3& start,
                                   const Vec3& axis = Vec3::Zero()) {
  const auto is_covered = [&](const Vec3& centre, double radius_m) {
    return std::ranges::any_of(graph.overlapping(centre, radius_m),
                               [&](SphereId id) { return covers(graph[id], centre, radius_m); });
  };
  const double first_m = field.clearance(start, kMaxSphereRadiusM);
  if (first_m < kHopefulShare * graph.settings().min_clearance_m) return std::nullopt;
  if (first_m == kMaxSphereRadiusM && is_covered(start, first_m)) return std::nullopt;
  const auto [centre, radius_m] = field.climb(start, axis, kMaxSphereRadiusM, kSampleClimbM);
  if (radius_m < graph.settings().min_clearance_m || is_covered(centre, radius_m)) return std::nullopt;
  return graph.add(centre, radius_m, field);
}

/// Carries a chain of spheres on from its end. A narrow passage has too little volume for samples to find it soon.
void extend_tip(SphereGraph& graph, const ClearanceField& field, SphereId id) {
  constexpr int kLongestExtension = 5;
  std::optional<SphereId> tip = id;
  for (int step = 0; step < kLongestExtension && tip; ++step) {
    const Sphere& sphere = graph[*tip];
    Vec3 outwards = Vec3::Zero();
    for (const Sphere::Link& link : sphere.links) outwards += (sphere.centre - graph[link.to].centre).normalized();
    if (outwards.norm() <= kTipAlignment * static_cast<double>(sphere.links.size())) return;
    outwards.normalize();
    tip = try_sphere(graph, field, sphere.centre + kTipStepRadii * sphere.radius_m * outwards, outwards);
  }
}

/// Up to `count` free cells, spread evenly over the free space around `position`.
std::vector<Vec3> sample_free_space(const DenseMap& map, const Vec3& position, double radius_m, int count,
                                    Random& random) {
  std::vector<Vec3> samples;
  for_each_index_near<BlockIndex>(position, radius_m, 1 / map.block_m(), [&](const BlockIndex& index) {
    if ((map.centre_of(cell_of(index, kBlockCells / 2)) - position).norm() > radius_m) return;
    const DenseBlock* block = map.block(index);
    for (int tries = 0; block != nullptr && tries < 2; ++tries) {
      const auto slot = static_cast<int>(random.index(kBlockCells));
      if (block->free.has(slot)) samples.push_back(map.centre_of(cell_of(index, slot)));
    }
  });
  for (std::size_t i = 0; i < samples.size(); ++i) std::swap(samples[i], samples[random.index(i + 1)]);
  samples.resize(std::min<std::size_t>(samples.size(), count));
  return samples;
}

/// Lays a chain of spheres from `a` to `b` if the straight line between them can be bent through free space.
void try_bridge(SphereGraph& graph, const ClearanceField& field, const Vec3& a, const Vec3& b,
                std::vector<Vec3>& pinches) {
  const double least_m = graph.settings().min_clearance_m;
  const double hopeful_m = least_m / kBridgeLeeway;
  if (field.least_along(a, b, least_m, hopeful_m) < hopeful_m) return;
  const int steps = static_cast<int>(std::ceil((b - a).norm() / kBridgeStepM));
  std::vector<ClearanceField::Climbed> chain;
  Vec3 previous = a;
  for (int step = 1; step < steps; ++step) {
    chain.push_back(
        field.climb(a + (b - a) * step / steps, (b - a).normalized(), least_m + 2 * kTightM, kBridgeClimbM));
    if (field.least_along(previous, chain.back().position, least_m, least_m) < least_m) {
      if (chain.back().clearance_m > least_m - kPinchM) pinches.push_back(chain.back().position);
      return;
    }
    previous = chain.back().position;
  }
  for (const auto& link : chain) graph.add(link.position, field.clearance(link.position, kMaxSphereRadiusM), field);
}

void bridge_from(SphereGraph& graph, const ClearanceField& field, SphereId id, Random& random,
                 std::vector<Vec3>& pinches) {
  std::vector<SphereId> strangers = graph.overlapping(graph[id].centre, graph[id].radius_m + kBridgeGapM);
  const auto drop = [&](const std::vector<SphereId>& known) {
    std::erase_if(strangers, [&](SphereId other) { return std::ranges::count(known, other) > 0; });
  };
  drop(reached_from(graph, id, 2));
  if (strangers.empty()) return;
  drop(reached_from(graph, id, 4));
  if (strangers.empty()) return;
  try_bridge(graph, field, Vec3(graph[id].centre), Vec3(graph[strangers[random.index(strangers.size())]].centre),
             pinches);
}

/// Whether a larger sphere covers this one, and reaches all of its neighbours about as safely without it.
bool is_redundant(const SphereGraph& graph, SphereId id) {
  const Sphere& sphere = graph[id];
  const auto cover = std::ranges::find_if(sphere.links, [&](const Sphere::Link& link) {
    return graph[link.to].radius_m >= sphere.radius_m && covers(graph[link.to], sphere.centre, sphere.radius_m);
  });
  if (cover == sphere.links.end()) return false;
  return std::ranges::all_of(sphere.links, [&](const Sphere::Link& link) {
    const double needed_m = kAboutEqualShare * std::min(link.clearance_m, cover->clearance_m);
    return std::ranges::count(reached_from(graph, cover->to, 2, needed_m, id), link.to) > 0;
  });
}

}  // namespace

std::vector<Vec3> grow_spheres(SphereGraph& graph, const ObstacleField& field, const Vec3& position, Random& random) {
  const double radius_m = graph.settings().update_radius_m;
  for (const SphereId id : graph.centred_within(position, radius_m)) measure(graph, field, id, position);

  try_sphere(graph, field, position);
  for (const Vec3& sample : sample_free_space(field.map(), position, radius_m, graph.settings().samples, random)) {
    try_sphere(graph, field, sample);
  }

  for (const SphereId id : graph.centred_within(position, radius_m)) extend_tip(graph, field, id);

  std::vector<SphereId> near = graph.centred_within(position, radius_m);
  std::vector<Vec3> pinches;
  const std::size_t first = random.index(near.size());
  for (std::size_t tries = 0; tries < std::min<std::size_t>(kBridgeTries, near.size()); ++tries) {
    bridge_from(graph, field, near[(first + tries) % near.size()], random, pinches);
  }

  near = graph.centred_within(position, radius_m);
  std::ranges::sort(near, {}, [&](SphereId id) { return std::pair(graph[id].radius_m, id); });
  for (const SphereId id : near) {
    if (is_redundant(graph, id)) graph.remove(id);
  }
  return pinches;
}

}  // namespace myotis
