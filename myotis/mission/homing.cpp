#include "myotis/mission/homing.h"

#include <algorithm>
#include <limits>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

/// The landing approach takes over at the first; at the operator's position, which is no landing spot, at the second.
constexpr double kHomeM = 2.5;
constexpr double kAtReturnPositionM = 0.5;
/// A link takes some seconds to prove itself.
constexpr Duration kContactWait = std::chrono::seconds(5);
constexpr double kHomewardM = 25;
constexpr double kContactSpacingM = 5;
constexpr Duration kContactProof = std::chrono::seconds(6);
/// Bends and climbs keep the UAV below its speed limits; it cuts a route's corners in return.
constexpr double kSpeedShare = 0.85;

}  // namespace

std::optional<Vec3> nearest_reachable(const SphereMap& map, const CostField& reach, const Vec3& target) {
  const SphereGraph& graph = map.graph();
  if (map.is_passable(map.field(), target, target) && reach.cost_to(target)) return target;
  std::vector<std::pair<double, SphereId>> by_distance;
  for (SphereId id = 0; id < graph.id_limit(); ++id) {
    if (graph.exists(id)) by_distance.emplace_back((graph[id].centre - target).norm(), id);
  }
  std::ranges::sort(by_distance);
  for (const auto& [distance_m, id] : by_distance) {
    if (reach.cost_to(graph[id].centre)) return graph[id].centre;
  }
  return std::nullopt;
}

Homing::Homing(const UavConfig& config, const Platform& platform, const WorldModel& world, const KeepOuts& keep_outs)
    : config_(config), world_(world), platform_(platform), keep_outs_(keep_outs) {
  way_.pad = config.T_world_start.translation() - Vec3(0, 0, config.rig.airframe.rest_height_m);
  way_.target = way_.homeward = platform.station_over(world, way_.pad);
}

void Homing::note_link(Time now, bool in_touch, const FloorView& below) {
  if (!in_touch) {
    unproven_contacts_.clear();
    return;
  }
  if (below.grade == FloorGrade::kSafe) unproven_contacts_.emplace_back(now + kContactProof, below.position);
  for (; !unproven_contacts_.empty() && unproven_contacts_.front().first <= now; unproven_contacts_.pop_front()) {
    const Vec3 hover = platform_.station_over(world_, unproven_contacts_.front().second);
    const auto is_near = [&](const Anchored& other) { return (other.position - hover).norm() < kContactSpacingM; };
    if (std::ranges::none_of(contacts_, is_near)) contacts_.push_back(world_.anchored(hover));
  }
}

bool WayHome::is_reached_from(const Vec3& position, const WorldModel& world) const {
  const double near_m = aim == Aim::kReturnPosition ? kAtReturnPositionM : kHomeM;
  return (target - position).norm() <= near_m && world.dense.in_sight(position, target);
}

void Homing::check_contact(Time now, const Vec3& position, bool in_touch) {
  if (way_.aim != Aim::kContact || in_touch || !way_.is_reached_from(position, world_)) {
    at_contact_since_.reset();
    return;
  }
  if (!at_contact_since_) at_contact_since_ = now;
  if (now - *at_contact_since_ <= kContactWait) return;
  std::erase_if(contacts_, [&](const Anchored& contact) {
    return (contact.position - way_.target).norm() < 2 * kContactSpacingM;
  });
  way_.aim = Aim::kStart;
  way_.target = platform_.station_over(world_, way_.pad);
  expire();
}

void Homing::set_return_position(const Vec3& position) {
  return_position_ = position;
  expire();
}

void Homing::follow(const AnchorMoves& moves) {
  moves.apply(way_.pad, WayHome::kPadAnchor);
  for (Anchored& contact : contacts_) moves.apply(contact);
  if (return_position_) moves.apply(*return_position_, kWorldAnchor);
  if (!moves.anchors.empty()) expire();
}

std::optional<Route> Homing::choose_target(const Vec3& position) {
  if (return_position_) {
    const CostField reach(world_.spheres, keep_outs_, position);
    way_.aim = Aim::kReturnPosition;
    way_.target = nearest_reachable(world_.spheres, reach, *return_position_).value_or(*return_position_);
    return reach.route_to(way_.target);
  }
  way_.aim = Aim::kStart;
  way_.target = platform_.station_over(world_, way_.pad);
  if (contacts_.empty()) return CostField::route(world_.spheres, keep_outs_, position, way_.target);

  const CostField reach(world_.spheres, keep_outs_, position);
  double least = reach.cost_to(way_.target).value_or(std::numeric_limits<double>::infinity());
  for (const Anchored& contact : contacts_) {
    const std::optional<double> cost = reach.cost_to(contact.position);
    if (!cost || *cost >= least) continue;
    least = *cost;
    way_.aim = Aim::kContact;
    way_.target = contact.position;
  }
  return reach.route_to(way_.target);
}

double Homing::duration_s(const Route& route) const {
  const UavSettings& settings = config_.settings;
  double total_s = 0;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    const Vec3 leg = route.points[i].position - route.points[i - 1].position;
    const double clearance_m = (route.points[i].clearance_m + route.points[i - 1].clearance_m) / 2;
    const double speed_mps = std::min(settings.planner.speed_with(clearance_m - settings.sphere_map.min_clearance_m),
                                      settings.limits.speed_mps);
    total_s += std::max(leg.norm() / speed_mps, std::abs(leg.z()) / settings.limits.vertical_speed_mps);
  }
  return total_s / kSpeedShare;
}

void Homing::update(Time now, const Vec3& position) {
  if (!planning_.due(now)) return;
  const double since_s = seconds(now - last_plan_.value_or(now));
  last_plan_ = now;
  const std::optional<Route> route = choose_target(position);
  way_.has_route = route.has_value();
  std::vector<Vec3> way;
  if (route) {
    for (const Route::Point& point : route->points) way.push_back(point.position);
    way_.time_s = duration_s(*route);
  } else {
    // The UAV may have flown straight away from home since, but home is no further than the way that it came.
    way = world_.visits.way_home();
    way_.time_s = std::min(way_.time_s + since_s, length_of(way) / config_.settings.planner.cautious_speed_mps);
  }
  way_.homeward = way.empty() ? position : point_along(way, kHomewardM);
}

}  // namespace myotis
