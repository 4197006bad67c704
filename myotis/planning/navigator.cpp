#include "myotis/planning/navigator.h"

#include <algorithm>
#include <utility>

#include "myotis/control/braking.h"
#include "myotis/mapping/cost_field.h"
#include "myotis/planning/trajectory/generator.h"

namespace myotis {
namespace {

/// A new trajectory starts this far ahead, by when it has reached the tracker.
constexpr Duration kPlanningDelay = std::chrono::milliseconds(100);
constexpr Duration kCollisionHorizon = std::chrono::seconds(3);
constexpr double kCollisionMarginM = 0.04;
/// A collision further off than this leaves time for another plan.
constexpr double kBrakeWithinS = 1.5;
/// A vehicle that is too close to something already may come no more than this closer.
constexpr double kCreepM = 0.03;
/// The next trajectory joins the last one while the tracker is this near to it, and otherwise the tracker's own state.
constexpr double kOnTrajectoryM = 0.15;
/// A stop this near needs no route if the straight line is passable.
constexpr double kAtHandM = 2;
/// A stop that is given in the world frame stirs with each new solution, and is still the same aim.
constexpr double kSameAimM = 0.05;

}  // namespace

Navigator::Navigator(const PlannerSettings& settings, const MotionLimits& limits, double vehicle_radius_m,
                     const SphereMap& map)
    : settings_(settings),
      limits_(limits),
      vehicle_radius_m_(vehicle_radius_m),
      map_(map),
      planner_(settings, map.min_clearance_m(), map.field()) {}

void Navigator::begin(Mode mode, bool new_aim) {
  if (is_on_trail()) trail_guide_ = guide_;
  mode_ = mode;
  status_.lacks_route = false;
  reroute();
  status_.holding = mode == Mode::kHold;
  status_.on_route = mode == Mode::kRoute;
  if (new_aim) ++status_.aim;
}

void Navigator::go_through(const std::vector<Stop>& stops) {
  const auto same = [](const Stop& a, const Stop& b) { return a.position == b.position && a.heading == b.heading; };
  if (mode_ == Mode::kRoute && std::ranges::equal(stops, stops_, same)) return;
  begin(Mode::kRoute, mode_ != Mode::kRoute || (stops.front().position - stops_.front().position).norm() > kSameAimM);
  stops_ = stops;
}

void Navigator::retrace(const Trail& trail, Mode mode) {
  if (mode_ == mode && trail_ == trail) return;
  begin(mode, true);
  if (std::exchange(trail_, trail) != trail) {
    std::vector<Stop> stops;
    stops.reserve(trail->size());
    for (const Vec3& position : *trail) stops.push_back({position});
    trail_guide_ = Guide(std::move(stops));
  }
  guide_ = trail_guide_;
  beyond_first_m_ = 0;
}

void Navigator::reroute() {
  routing_.expire();
  replanning_.expire();
}

void Navigator::follow(const MotionGoal& goal) {
  if (goal.kind == Mode::kCarryOn) return;
  if (goal.kind == Mode::kRoute) {
    go_through(goal.stops);
  } else if (goal.kind != Mode::kHold) {
    retrace(goal.trail, goal.kind);
  } else if (mode_ != Mode::kHold) {
    begin(Mode::kHold, true);
    guide_ = {};
  }
  bias_ = goal.bias;
  blind_limit_m_ = goal.blind_limit_m;
  if (blind_limit_m_) replanning_.expire();
}

void Navigator::find_route(const Vec3& start, const KeepOuts& keep_outs) {
  std::vector<Stop> line{{start}};
  beyond_first_m_ = 0;
  for (const Stop& stop : stops_) {
    const Vec3 from = line.back().position;
    const double least_m = map_.min_clearance_m();
    const bool at_hand =
        (stop.position - from).norm() < kAtHandM && map_.is_passable(map_.field(), from, stop.position);
    const std::optional<Route> route = at_hand ? Route{{{from, least_m}, {stop.position, least_m}}}
                                               : CostField::route(map_, keep_outs, from, stop.position);
    if (!route) break;
    for (std::size_t i = 1; i < route->points.size(); ++i) {
      if (&stop != &stops_.front()) beyond_first_m_ += (route->points[i].position - line.back().position).norm();
      line.push_back({route->points[i].position});
    }
    line.back() = stop;
  }
  status_.lacks_route = line.size() == 1;
  if (status_.lacks_route) routing_.expire();
  guide_ = status_.lacks_route ? Guide() : Guide(std::move(line));
}

Reference Navigator::state_at(Time time, const Trajectory& prediction) const {
  Reference predicted = prediction.at(time);
  if (!trajectory_) return predicted;
  const Reference planned = trajectory_->at(time);
  return (planned.position - predicted.position).norm() < kOnTrajectoryM ? planned : predicted;
}

std::optional<double> Navigator::collision_in_s(const Trajectory& trajectory, Time from, const Traffic& traffic) const {
  const TrafficField solid(map_.field(), traffic.bodies);
  const double safe_m = vehicle_radius_m_ + kCollisionMarginM;
  // A UAV that is too close already may move, so long as it gets no closer.
  const double needed_m = std::min(safe_m, solid.clearance(trajectory.at(from).position, 2 * safe_m) - kCreepM);
  for (Time time = from; time <= std::min(trajectory.end(), from + kCollisionHorizon); time += kPlanningDelay / 2) {
    if (solid.clearance(trajectory.at(time).position, safe_m) < needed_m) return seconds(time - from);
  }
  return std::nullopt;
}

std::optional<Trajectory> Navigator::replan(Time start_time, const Reference& start, const Traffic& traffic,
                                            const KeepOuts& keep_outs) {
  if (mode_ == Mode::kRoute && routing_.due(start_time)) find_route(start.position, keep_outs);
  guide_.advance(start.position);
  std::vector<Stop> ahead = guide_.ahead(start.position, settings_.carrot_m);
  if (mode_ == Mode::kBlindTrail) {
    status_.path = {planner_.plan_blind(start, ahead)};
    // Teammates are known by radio, whatever the fog.
    const double needed_m =
        std::min(vehicle_radius_m_, clearance_from(traffic.bodies, start.position) - kCollisionMarginM);
    const auto is_barred = [&](const Waypoint& next) {
      return clearance_from(traffic.bodies, next.position) < needed_m ||
             (blind_limit_m_ && (next.position - start.position).norm() > *blind_limit_m_);
    };
    status_.path.waypoints.erase(std::ranges::find_if(status_.path.waypoints, is_barred), status_.path.waypoints.end());
    if (status_.path.waypoints.size() < 2) return std::nullopt;
    return generate_trajectory(start_time, start, status_.path.waypoints, limits_);
  }

  if (ahead.empty()) ahead = {{braking_trajectory(start_time, start, limits_).samples.back().position}};
  status_.path = planner_.plan(start, ahead, traffic, mode_ == Mode::kRoute ? bias_ : PathBias{});
  for (int attempt = 0; attempt < 2; ++attempt) {
    Trajectory trajectory = generate_trajectory(start_time, start, status_.path.waypoints, limits_);
    if (!collision_in_s(trajectory, start_time, traffic)) return trajectory;
    for (Waypoint& waypoint : status_.path.waypoints) {
      waypoint.speed_limit_mps /= 2;
      waypoint.corridor_m /= 2;
    }
  }
  return std::nullopt;
}

std::shared_ptr<const Trajectory> Navigator::step(Time now, const Trajectory& prediction, const Traffic& traffic,
                                                  const KeepOuts& keep_outs) {
  const Time start_time = now + kPlanningDelay;
  const Reference start = state_at(start_time, prediction);
  guide_.advance(start.position);
  status_.remaining_m.reset();
  if (!guide_.empty()) status_.remaining_m = guide_.remaining_m(start.position) - beyond_first_m_;

  const std::optional<double> danger_in_s =
      mode_ == Mode::kBlindTrail ? std::nullopt : collision_in_s(prediction, now, traffic);
  if (danger_in_s) replanning_.expire();
  if (!replanning_.due(now)) return nullptr;

  std::optional<Trajectory> planned = replan(start_time, start, traffic, keep_outs);
  if (!planned) {
    if (danger_in_s.value_or(0) > kBrakeWithinS) return nullptr;
    planned = braking_trajectory(start_time, start, limits_);
  }
  return trajectory_ = std::make_shared<const Trajectory>(std::move(*planned));
}

std::vector<Vec3> Navigator::intention(const Vec3& position, double distance_m) const {
  std::vector<Vec3> line{position};
  for (const Stop& stop : guide_.ahead(position, distance_m)) line.push_back(stop.position);
  return line;
}

}  // namespace myotis
