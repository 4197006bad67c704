#include "myotis/mission/homing.h"

#include <algorithm>
#include <limits>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

constexpr double kHomewardM = 25;
constexpr double kContactSpacingM = 5;
constexpr Duration kContactProof = std::chrono::seconds(6);
/// Bends and climbs keep the UAV below its speed limits; it cuts a route's corners in return.
constexpr double kSpeedShare = 0.85;

}  // namespace

std::optional<Vec3> nearest_reachable(const SphereMap& map, const CostField& reach, const Vec3& target) {
  const SphereGraph& graph = map.graph();
  const double roomy_m = graph.settings().min_clearance_m + 0.2;
  if (map.field().clearance(target, roomy_m) >= roomy_m && reach.cost_to(target)) return target;
  std::vector<std::pair<double, SphereId>> by_distance;
  for (SphereId id = 0; id < graph.id_limit(); ++id) {
    if (graph[id].radius_m >= roomy_m) by_distance.emplace_back((graph[id].centre - target).norm(), id);
  }
  std::ranges::sort(by_distance);
  for (const auto& [distance_m, id] : by_distance) {
    if (reach.cost_to(graph[id].centre)) return graph[id].centre;
  }
  return std::nullopt;
}

Homing::Homing(const UavConfig& config, const WorldModel& world)
    : config_(config),
      world_(world),
      pad_(config.T_world_start.translation() - Vec3(0, 0, config.rig.airframe.rest_height_m)),
      target_(world.hover_over(pad_)),
      homeward_(target_) {}

void Homing::note_link(Time now, bool in_touch, const std::optional<Vec3>& spot) {
  if (!in_touch) {
    unproven_contacts_.clear();
    return;
  }
  if (spot) unproven_contacts_.emplace_back(now + kContactProof, *spot);
  for (; !unproven_contacts_.empty() && unproven_contacts_.front().first <= now; unproven_contacts_.pop_front()) {
    const Vec3 hover = world_.hover_over(unproven_contacts_.front().second);
    const auto is_near = [&](const Vec3& other) { return (other - hover).norm() < kContactSpacingM; };
    if (std::ranges::none_of(contacts_, is_near)) contacts_.push_back(hover);
  }
}

void Homing::drop_contact() {
  if (aim_ != Aim::kContact) return;
  std::erase_if(contacts_, [&](const Vec3& contact) { return (contact - target_).norm() < 2 * kContactSpacingM; });
  aim_ = Aim::kStart;
  target_ = world_.hover_over(pad_);
  expire();
}

void Homing::set_return_position(const Vec3& position) {
  return_position_ = position;
  expire();
}

void Homing::set_gate(const std::optional<Vec3>& gate) {
  gate_ = gate;
  expire();
}

std::optional<Route> Homing::choose_target(const Vec3& position) {
  if (return_position_) {
    const CostField reach(world_.spheres, position);
    aim_ = Aim::kReturnPosition;
    target_ = nearest_reachable(world_.spheres, reach, *return_position_).value_or(*return_position_);
    return reach.route_to(target_);
  }
  aim_ = Aim::kStart;
  target_ = gate_ ? *gate_ : world_.hover_over(pad_);
  if (contacts_.empty()) return CostField::route(world_.spheres, position, target_);

  const CostField reach(world_.spheres, position);
  double least = reach.cost_to(target_).value_or(std::numeric_limits<double>::infinity());
  for (const Vec3& contact : contacts_) {
    const std::optional<double> cost = reach.cost_to(contact);
    if (!cost || *cost >= least) continue;
    least = *cost;
    aim_ = Aim::kContact;
    target_ = contact;
  }
  return reach.route_to(target_);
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
  has_route_ = route.has_value();
  std::vector<Vec3> way;
  if (route) {
    for (const Route::Point& point : route->points) way.push_back(point.position);
    time_home_s_ = duration_s(*route) + (gate_ && aim_ == Aim::kStart ? (*gate_ - pad_).norm() : 0);
  } else {
    // The UAV may have flown straight away from home since, but home is no further than the way that it came.
    way = world_.visits.way_home();
    time_home_s_ = std::min(time_home_s_ + since_s, length_of(way) / config_.settings.planner.cautious_speed_mps);
  }
  homeward_ = way.empty() ? position : point_along(way, kHomewardM);
}

double Homing::cost_per_second() const {
  constexpr double kUsualClearanceM = 1.5;
  return world_.spheres.graph().cost_of(0.7 * config_.settings.limits.speed_mps, kUsualClearanceM);
}

}  // namespace myotis
