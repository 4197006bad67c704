#include "myotis/mapping/segment_graph.h"

#include <algorithm>
#include <limits>
#include <map>
#include <queue>

namespace myotis {
namespace {

constexpr double kGrownRadiusM = 5;
constexpr double kMergedRadiusM = 10;

Vec3 middle_of(const SphereGraph& graph, const std::vector<SphereId>& spheres) {
  Box extent;
  for (const SphereId id : spheres) extent.extend(graph[id].centre);
  return extent.center();
}

/// Whether the spheres lie within `radius_m` of their middle, and the middle sees all but the smallest of them.
bool is_compact(const SphereGraph& graph, const DenseMap& map, const std::vector<SphereId>& spheres, double radius_m) {
  const Vec3 middle = middle_of(graph, spheres);
  double largest_m = 0;
  for (const SphereId id : spheres) {
    if ((graph[id].centre - middle).norm() > radius_m) return false;
    largest_m = std::max(largest_m, graph[id].radius_m);
  }
  return std::ranges::all_of(spheres, [&](SphereId id) {
    return graph[id].radius_m < largest_m / 2 || map.in_sight(middle, graph[id].centre);
  });
}

}  // namespace

void SegmentGraph::update(const SphereGraph& graph, const DenseMap& map, const std::vector<SphereId>& changed) {
  places_.resize(graph.id_limit());
  for (const SphereId id : changed) {
    const SegmentId segment = segment_of(id);
    if (segment < 0) continue;
    stale_.insert(segment);
    if (graph.exists(id)) continue;
    std::erase(segments_[segment].spheres, id);
    places_[id] = {};
  }
  for (const SphereId id : changed) {
    if (graph.exists(id) && segment_of(id) < 0) assign(graph, map, id);
  }
  for (const SegmentId id : std::set(stale_)) split(graph, id);
  for (const SegmentId id : std::set(stale_)) try_merge(graph, map, id);

  // Both ends of a portal must agree on it.
  for (const SegmentId id : std::set(stale_)) stale_.merge(neighbours_of(graph, id));
  for (const SegmentId id : std::exchange(stale_, {})) {
    find_portals(graph, id);
    if (segments_[id].spheres.empty()) unused_.push_back(id);
  }
}

SegmentId SegmentGraph::open_segment() {
  if (unused_.empty()) {
    segments_.emplace_back();
    return id_limit() - 1;
  }
  const SegmentId id = unused_.back();
  unused_.pop_back();
  return id;
}

void SegmentGraph::join(SphereId id, SegmentId segment) {
  places_[id] = {segment, static_cast<int>(segments_[segment].spheres.size())};
  segments_[segment].spheres.push_back(id);
  stale_.insert(segment);
}

void SegmentGraph::assign(const SphereGraph& graph, const DenseMap& map, SphereId id) {
  SegmentId best = -1;
  double least_m = kGrownRadiusM;
  for (const Sphere::Link& link : graph[id].links) {
    const SegmentId segment = segment_of(link.to);
    if (segment < 0 || segment == best) continue;
    const Vec3 middle = middle_of(graph, segments_[segment].spheres);
    const double distance_m = (middle - graph[id].centre).norm();
    if (distance_m >= least_m || !map.in_sight(middle, graph[id].centre)) continue;
    best = segment;
    least_m = distance_m;
  }
  join(id, best >= 0 ? best : open_segment());
}

void SegmentGraph::split(const SphereGraph& graph, SegmentId id) {
  constexpr SegmentId kLoose = -2;
  const std::vector<SphereId> members = std::exchange(segments_[id].spheres, {});
  for (const SphereId member : members) places_[member].segment = kLoose;
  for (const SphereId seed : members) {
    if (segment_of(seed) != kLoose) continue;
    const SegmentId part = segments_[id].spheres.empty() ? id : open_segment();
    join(seed, part);
    for (std::size_t next = 0; next < segments_[part].spheres.size(); ++next) {
      for (const Sphere::Link& link : graph[segments_[part].spheres[next]].links) {
        if (segment_of(link.to) == kLoose) join(link.to, part);
      }
    }
  }
}

void SegmentGraph::try_merge(const SphereGraph& graph, const DenseMap& map, SegmentId id) {
  for (const SegmentId other : neighbours_of(graph, id)) {
    std::vector<SphereId> both = segments_[id].spheres;
    both.insert(both.end(), segments_[other].spheres.begin(), segments_[other].spheres.end());
    if (!is_compact(graph, map, both, kMergedRadiusM)) continue;
    for (const SphereId member : std::exchange(segments_[id].spheres, {})) join(member, other);
    return;
  }
}

std::set<SegmentId> SegmentGraph::neighbours_of(const SphereGraph& graph, SegmentId id) const {
  std::set<SegmentId> neighbours;
  for (const SphereId member : segments_[id].spheres) {
    for (const Sphere::Link& link : graph[member].links) {
      if (segment_of(link.to) != id) neighbours.insert(segment_of(link.to));
    }
  }
  return neighbours;
}

void SegmentGraph::find_portals(const SphereGraph& graph, SegmentId id) {
  struct Crossing {
    std::tuple<double, SphereId, SphereId> rank{0, 0, 0};
    SphereSegment::Portal portal;
  };
  std::map<SegmentId, Crossing> widest;
  for (const SphereId member : segments_[id].spheres) {
    for (const Sphere::Link& link : graph[member].links) {
      if (segment_of(link.to) == id) continue;
      const std::tuple rank(link.clearance_m, std::min(member, link.to), std::max(member, link.to));
      Crossing& best = widest[segment_of(link.to)];
      if (rank > best.rank) best = {rank, {member, link.to, link.cost}};
    }
  }
  segments_[id].portals.clear();
  for (auto& [neighbour, crossing] : widest) {
    cache_paths(graph, id, crossing.portal);
    segments_[id].portals.push_back(std::move(crossing.portal));
  }
}

void SegmentGraph::cache_paths(const SphereGraph& graph, SegmentId id, SphereSegment::Portal& portal) const {
  portal.cost_from.assign(segments_[id].spheres.size(), std::numeric_limits<float>::infinity());
  portal.next_from.assign(segments_[id].spheres.size(), portal.inside);
  portal.cost_from[slot_of(portal.inside)] = 0;
  using Entry = std::pair<float, SphereId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(0, portal.inside);
  while (!open.empty()) {
    const auto [cost, at] = open.top();
    open.pop();
    if (cost > portal.cost_from[slot_of(at)]) continue;
    for (const Sphere::Link& link : graph[at].links) {
      const auto through = static_cast<float>(cost + link.cost);
      if (segment_of(link.to) != id || through >= portal.cost_from[slot_of(link.to)]) continue;
      portal.cost_from[slot_of(link.to)] = through;
      portal.next_from[slot_of(link.to)] = at;
      open.emplace(through, link.to);
    }
  }
}

}  // namespace myotis
