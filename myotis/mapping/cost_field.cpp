#include "myotis/mapping/cost_field.h"

#include <algorithm>
#include <ranges>

namespace myotis {
namespace {

/// Up to this cost every link is tried: one portal between two segments would make detours of short routes.
constexpr double kLinkByLinkCost = 45;
/// A start may be this far outside the spheres that it sets out for.
constexpr double kStartReachM = 1.2;
constexpr double kStartClearanceShare = 0.8;
constexpr double kGoalReachM = 0.7;
/// A keep-out this near to a sphere may lie on the cached paths of its segment.
constexpr double kSegmentSpanM = 25;

}  // namespace

CostField::CostField(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start, double limit)
    : CostField(map, keep_outs, start, limit, std::nullopt) {}

CostField::CostField(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start, double limit,
                     const std::optional<Vec3>& goal)
    : map_(map),
      keep_outs_(keep_outs),
      start_(start),
      start_clearance_m_(map.field().clearance(start, kMaxSphereRadiusM)),
      goal_(goal) {
  set_out();
  const std::vector<Ending> endings = goal ? endings_for(*goal) : std::vector<Ending>{};
  if (goal && endings.empty()) return;
  while (!open_.empty()) {
    const auto [estimate, cost, id] = open_.top();
    open_.pop();
    if (estimate > limit) break;
    if (cost > labels_.at(id).cost) continue;
    for (const Ending& ending : endings) {
      if (ending.labelled == id) limit = std::min(limit, cost + ending.cost);
    }
    expand(id, cost);
  }
}

void CostField::set_out() {
  const SphereGraph& graph = map_.graph();
  // Sight alone would let a start leap a gap that is too narrow to fly.
  const double needed_m = kStartClearanceShare * std::min(start_clearance_m_, map_.min_clearance_m());
  std::vector<SphereId> first = graph.overlapping(start_, kStartReachM);
  std::erase_if(first, [&](SphereId id) {
    return (graph[id].centre - start_).norm() >= graph[id].radius_m - needed_m &&
           map_.field().least_along(start_, graph[id].centre, needed_m, needed_m) < std::max(needed_m, kTouchingM);
  });
  // At the edge of a keep-out, every sphere at hand may be centred inside it.
  const auto is_barred = [&](SphereId id) { return !keep_outs_.admits(start_, start_, graph[id].centre); };
  if (!std::ranges::all_of(first, is_barred)) std::erase_if(first, is_barred);
  for (const SphereId id : first) {
    relax(id, {graph.cost_of((graph[id].centre - start_).norm(), graph[id].radius_m), -1, -1});
  }
}

void CostField::relax(SphereId id, const Label& label) {
  const auto [entry, added] = labels_.try_emplace(id, label);
  if (!added && entry->second.cost <= label.cost) return;
  entry.value() = label;
  open_.emplace(label.cost + (goal_ ? (*goal_ - map_.graph()[id].centre).norm() : 0), label.cost, id);
}

void CostField::expand(SphereId id, double cost) {
  const SphereGraph& graph = map_.graph();
  const bool near_keep_out = keep_outs_.is_near(graph[id].centre, kSegmentSpanM);
  if (cost < kLinkByLinkCost || near_keep_out) {
    for (const Sphere::Link& link : graph[id].links) {
      if (!near_keep_out || keep_outs_.admits(start_, graph[id].centre, graph[link.to].centre))
        relax(link.to, {cost + link.cost, id, -1});
    }
    if (near_keep_out) return;
  }
  const std::vector<SphereSegment::Portal>& portals = map_.segments()[map_.segments().segment_of(id)].portals;
  const int slot = map_.segments().slot_of(id);
  for (int index = 0; index < std::ssize(portals); ++index) {
    const SphereSegment::Portal& portal = portals[index];
    if (portal.inside == id) {
      relax(portal.outside, {cost + portal.crossing_cost, id, -1});
    } else {
      relax(portal.inside, {cost + portal.cost_from[slot], id, index});
    }
  }
}

std::vector<CostField::Ending> CostField::endings_for(const Vec3& goal) const {
  const SphereGraph& graph = map_.graph();
  std::vector<Ending> endings;
  for (const SphereId id : graph.overlapping(goal, kGoalReachM)) {
    const double last_cost = graph.cost_of((graph[id].centre - goal).norm(), graph[id].radius_m);
    endings.push_back({id, -1, id, last_cost});
    if (keep_outs_.is_near(graph[id].centre, kSegmentSpanM)) continue;
    const std::vector<SphereSegment::Portal>& portals = map_.segments()[map_.segments().segment_of(id)].portals;
    for (int index = 0; index < std::ssize(portals); ++index) {
      const double inner_cost = portals[index].cost_from[map_.segments().slot_of(id)];
      endings.push_back({portals[index].inside, index, id, inner_cost + last_cost});
    }
  }
  return endings;
}

std::optional<CostField::Ending> CostField::best_of(const std::vector<Ending>& endings) const {
  std::optional<Ending> best;
  for (Ending ending : endings) {
    const auto label = labels_.find(ending.labelled);
    if (label == labels_.end()) continue;
    ending.cost += label->second.cost;
    if (!best || ending.cost < best->cost) best = ending;
  }
  return best;
}

std::optional<double> CostField::cost_to(const Vec3& goal) const {
  const std::optional<Ending> ending = best_of(endings_for(goal));
  return ending ? std::optional(ending->cost) : std::nullopt;
}

void CostField::append_cached(SphereId from, int portal, std::vector<SphereId>& spheres) const {
  const SphereSegment::Portal& cached = map_.segments()[map_.segments().segment_of(from)].portals[portal];
  for (SphereId at = from; at != cached.inside;) spheres.push_back(at = cached.next_from[map_.segments().slot_of(at)]);
}

std::optional<Route> CostField::route_to(const Vec3& goal) const {
  const std::optional<Ending> ending = best_of(endings_for(goal));
  if (!ending) return std::nullopt;

  std::vector<SphereId> backwards{ending->last};
  if (ending->portal >= 0) append_cached(ending->last, ending->portal, backwards);
  for (Label label = labels_.at(ending->labelled); label.previous >= 0; label = labels_.at(label.previous)) {
    std::vector<SphereId> leg{label.previous};
    if (label.portal >= 0) {
      append_cached(label.previous, label.portal, leg);
      leg.pop_back();
    }
    backwards.insert(backwards.end(), leg.rbegin(), leg.rend());
  }

  Route route{{{start_, start_clearance_m_}}, ending->cost};
  for (const SphereId id : std::views::reverse(backwards)) {
    route.points.push_back({map_.graph()[id].centre, map_.graph()[id].radius_m});
  }
  route.points.push_back({goal, route.points.back().clearance_m});
  return route;
}

std::optional<Route> CostField::route(const SphereMap& map, const KeepOuts& keep_outs, const Vec3& start,
                                      const Vec3& goal) {
  return CostField(map, keep_outs, start, std::numeric_limits<double>::infinity(), goal).route_to(goal);
}

}  // namespace myotis
