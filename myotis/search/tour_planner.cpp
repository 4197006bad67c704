#include "myotis/search/tour_planner.h"

#include <algorithm>
#include <limits>

#include "myotis/search/tour.h"

namespace myotis {
namespace {

using Kind = Viewpoint::Kind;

constexpr double kFrontierDiscount = 0.9;
/// The goal in hand wins against another that is better by less than this.
constexpr double kGoalCommitment = 6;
/// It leaves its own frontiers for one of a teammate's only if that is so much nearer.
constexpr double kOwnFrontierLead = 60;
/// What slowing down and turning for a viewpoint cost.
constexpr double kViewingCost = 3;
constexpr double kAsideWithinM = 12;
constexpr double kAsideCostLimit = 70;
/// The cameras pass over what is this near to the way, or cover it from there.
constexpr double kPassedOverM = 3;
constexpr std::size_t kMostSweptViewpoints = 14;
/// Of the LiDAR's reach: a way that comes this near to a frontier shows what that would.
constexpr double kPassingShare = 0.3;
constexpr std::size_t kRegionsAtOnce = 3;
constexpr std::size_t kMostStops = 3;
/// A metre in a straight line between viewpoints, in the SphereMap's costs.
constexpr double kCostPerSweptM = 1.7;
/// It flies through a stop to the next if that bends its way by less.
constexpr double kThroughCosine = 0.3;

bool lies_onward(const Vec3& from, const Vec3& through, const Vec3& to) {
  return (through - from).normalized().dot((to - through).normalized()) > kThroughCosine;
}

Vec3 nearest_on(const Route& route, const Vec3& place) {
  Vec3 nearest = Vec3::Constant(std::numeric_limits<double>::infinity());
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    const Vec3 on_leg = nearest_on_segment(place, route.points[i - 1].position, route.points[i].position);
    if ((on_leg - place).norm() < (nearest - place).norm()) nearest = on_leg;
  }
  return nearest;
}

}  // namespace

TourPlanner::TourPlanner(const RewardFunction& reward, const SearchMaps& maps, const ViewpointCache& cache,
                         const TeamMaps& team)
    : reward_(reward),
      maps_(maps),
      cache_(cache),
      team_(team),
      frontiers_(maps, kFrontierDiscount),
      surfaces_(maps, 1) {}

std::vector<int> TourPlanner::all_of_kind(Kind kind) const {
  std::vector<int> ids;
  for (const auto& [id, viewpoint] : cache_.all()) {
    if (viewpoint.kind == kind) ids.push_back(id);
  }
  return ids;
}

/// Those that are goals: within reach and the battery, and not covered by a teammate.
std::vector<TourPlanner::Ranked> TourPlanner::ranked(const std::vector<int>& ids, const Routes& routes,
                                                     std::optional<int> goal) const {
  std::vector<Ranked> goals;
  for (const int id : ids) {
    const Viewpoint& viewpoint = *cache_.find(id);
    const std::optional<double> cost = routes.from_here.cost_to(viewpoint.position);
    if (!cost || maps_.keep_outs.contains(viewpoint.position)) continue;
    const double cost_home = routes.from_home.cost_to(viewpoint.position).value_or(routes.cost_home + *cost);
    const double deeper = std::clamp(cost_home - routes.cost_home, -*cost, *cost);
    if (const std::optional<Rank> rank = reward_(viewpoint, {*cost, deeper, routes.situation.budget}, team_)) {
      goals.push_back({{viewpoint, *cost, cost_home}, *rank + (id == goal ? kGoalCommitment : 0)});
    }
  }
  return goals;
}

std::vector<Prospect> TourPlanner::tour_frontiers(const std::vector<Prospect>& own, const Routes& routes,
                                                  std::optional<int> goal) {
  const std::vector<RegionTour::Region> regions = frontiers_.update(own);
  const auto worth = [&](const Prospect& prospect) {
    return prospect.viewpoint.value - prospect.cost + (prospect.viewpoint.id == goal ? kGoalCommitment : 0);
  };
  Prospect first = std::ranges::max(regions[0].prospects, {}, worth);
  std::vector<Prospect> onward;
  for (std::size_t i = 0; i < std::min(regions.size(), kRegionsAtOnce); ++i)
    onward.insert(onward.end(), regions[i].prospects.begin(), regions[i].prospects.end());
  first = furthest_past(first, onward, routes);
  if (const std::optional<Prospect> surface = aside(first, routes, goal)) return {*surface, first};

  std::erase_if(onward, [&](const Prospect& next) {
    return !lies_onward(routes.situation.state.position, first.viewpoint.position, next.viewpoint.position) ||
           !maps_.dense().in_sight(first.viewpoint.position, next.viewpoint.position);
  });
  if (onward.empty()) return {first};
  return {first, std::ranges::max(onward, {}, worth)};
}

/// It need not stop at a frontier that the way to a deeper one passes anyway.
Prospect TourPlanner::furthest_past(const Prospect& first, const std::vector<Prospect>& others,
                                    const Routes& routes) const {
  const double reach_m = maps_.dense().free_range_m();
  const Vec3& here = routes.situation.state.position;
  const Vec3& place = first.viewpoint.position;
  Prospect furthest = first;
  for (const Prospect& other : others) {
    const Vec3 beyond = other.viewpoint.position - place;
    if (other.cost <= furthest.cost || beyond.norm() > reach_m || beyond.dot(place - here) < 0 ||
        !maps_.dense().in_sight(place, other.viewpoint.position)) {
      continue;
    }
    const Vec3 nearest = nearest_on(routes.from_here.route_to(other.viewpoint.position).value_or(Route{}), place);
    if ((nearest - place).norm() < kPassingShare * reach_m) furthest = other;
  }
  return furthest;
}

/// A surface viewpoint nearby that is worth the detour on the way to `target`.
std::optional<Prospect> TourPlanner::aside(const Prospect& target, const Routes& routes,
                                           std::optional<int> goal) const {
  std::vector<int> ids = cache_.within(routes.situation.state.position, kAsideWithinM);
  std::erase_if(ids, [&](int id) {
    const Viewpoint& viewpoint = *cache_.find(id);
    return viewpoint.kind != Kind::kSurface || (id != goal && viewpoint.gain < reward_.settings.major_surface_facets);
  });
  const std::optional<Route> way = ids.empty() ? std::nullopt : routes.from_here.route_to(target.viewpoint.position);
  if (!way) return std::nullopt;
  std::erase_if(ids, [&](int id) {
    const Vec3& place = cache_.find(id)->position;
    return id != goal && (nearest_on(*way, place) - place).head<2>().norm() < kPassedOverM;
  });
  if (ids.empty()) return std::nullopt;

  const CostField from_target = maps_.costs_from(target.viewpoint.position, target.cost + kAsideCostLimit);
  std::optional<Prospect> best;
  double most = 0;
  for (const auto& [prospect, rank] : ranked(ids, routes, goal)) {
    const std::optional<double> onward = from_target.cost_to(prospect.viewpoint.position);
    if (!onward) continue;
    const double detour = prospect.cost + *onward - target.cost + kViewingCost;
    const double profit = prospect.viewpoint.value - detour + (prospect.viewpoint.id == goal ? kGoalCommitment : 0);
    if (profit > most) std::tie(most, best) = std::pair(profit, prospect);
  }
  return best;
}

std::vector<Prospect> TourPlanner::sweep(const Routes& routes, std::optional<int> goal) {
  const double cost_per_gain = reward_.settings.sweep_cost_per_facet;
  std::vector<Prospect> prospects;
  for (const Ranked& each : ranked(all_of_kind(Kind::kSurface), routes, goal)) {
    if (cost_per_gain * each.prospect.viewpoint.gain > kViewingCost) prospects.push_back(each.prospect);
  }
  const std::vector<RegionTour::Region> regions = surfaces_.update(prospects, cost_per_gain, routes.cost_home);
  if (regions.empty()) return {};

  // Through the first region's viewpoints, and the second's if that is in sight, and out towards the next.
  std::vector<Prospect> stops = regions[0].prospects;
  std::size_t next = 1;
  if (next < regions.size() && maps_.dense().in_sight(regions[0].middle, regions[next].middle)) {
    stops.insert(stops.end(), regions[next].prospects.begin(), regions[next].prospects.end());
    ++next;
  }
  stops.resize(std::min(stops.size(), kMostSweptViewpoints));
  const std::optional<CostField> from_next =
      next < regions.size() ? std::optional(maps_.costs_from(regions[next].middle)) : std::nullopt;
  Tour tour(static_cast<int>(stops.size()));
  std::vector<int> order;
  for (int a = 0; a < tour.stops(); ++a) {
    const Vec3& place = stops[a].viewpoint.position;
    tour.set_cost(tour.start(), a, stops[a].cost);
    tour.set_cost(a, tour.end(), (from_next ? from_next->cost_to(place) : std::nullopt).value_or(stops[a].cost_home));
    for (int b = 0; b < a; ++b) tour.set_cost(a, b, kCostPerSweptM * (place - stops[b].viewpoint.position).norm());
    if (stops[a].viewpoint.id == goal) order = {a};
  }
  order = tour.mended(std::move(order), kGoalCommitment);
  order.resize(std::min(order.size(), kMostStops));
  std::vector<Prospect> planned;
  planned.reserve(order.size());
  for (const int stop : order) planned.push_back(stops[stop]);
  return planned;
}

std::vector<Prospect> TourPlanner::plan(const SearchSituation& situation, std::optional<int> goal) {
  Routes routes{situation, maps_.costs_from(situation.ahead), maps_.costs_from(situation.home)};
  routes.cost_home = routes.from_home.cost_to(situation.ahead).value_or(0);

  // The others lie in a teammate's ground, or it is bound for them.
  std::vector<Prospect> own;
  std::optional<Rank> best_own;
  std::optional<Ranked> other;
  for (const Ranked& each : ranked(all_of_kind(Kind::kFrontier), routes, goal)) {
    if (team_.is_left_to_us(each.prospect.viewpoint.position)) {
      own.push_back(each.prospect);
      best_own = std::max(best_own.value_or(each.rank), each.rank);
    } else if (!other || each.rank > other->rank) {
      other = each;
    }
  }
  if (best_own && (!other || other->rank < *best_own + kOwnFrontierLead)) return tour_frontiers(own, routes, goal);
  if (other && other->rank.tier > Tier::kScraps) return {other->prospect};
  return sweep(routes, goal);
}

void TourPlanner::follow(const AnchorMoves& moves) {
  frontiers_.follow(moves);
  surfaces_.follow(moves);
}

}  // namespace myotis
