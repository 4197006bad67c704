#include "myotis/planning/local_planner.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "myotis/planning/grid_search.h"
#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

/// Links are measured less often than paths; without some tolerance a route through a door would come and go.
constexpr double kClearanceToleranceM = 0.02;
constexpr double kLaneExitMarginM = 0.12;
constexpr double kCautionRangeM = 5;
constexpr int kMaxDetours = 3;
constexpr int kDetourExpansions = 1500;
constexpr double kDetourEndsWithinM = 0.3;
constexpr int kLaneExitExpansions = 8000;
constexpr double kLaneExitRoomM = 0.07;
/// Before an obstruction it waits where it has this much clearance to spare, if there is such a place so near.
constexpr double kWaitingRoomM = 0.17;
constexpr double kWaitingWithinM = 1.5;
/// Smoothing spends no clearance below this much over the least.
constexpr double kTightRoomM = 0.05;
/// The speed goes by the clearance up to this much over the comfortable one.
constexpr double kBeyondComfortM = 0.2;
constexpr double kWaypointSpacingM = 0.4;
/// A trajectory may leave the path by this share of the spare clearance, within these limits.
constexpr double kCorridorShare = 0.4;
constexpr double kLeastCorridorM = 0.03;
constexpr double kMostCorridorM = 0.45;
constexpr double kBlindCorridorM = 0.06;
/// From what will not stop, the UAV leaves briskly, and by the side that it is already making for.
constexpr double kEscapeSpeedMps = 1.2;
constexpr double kEscapeMomentumS = 0.5;

/// The UAV faces where it is going, and turns to a stop's heading in good time.
void set_headings(std::vector<Waypoint>& waypoints, double heading, std::span<const Stop> guide, double offset) {
  constexpr std::size_t kLookAhead = 8;
  constexpr std::size_t kTurnWithin = 14;
  constexpr std::size_t kKeepFor = 3;
  constexpr double kLeastTravelM = 1;
  constexpr double kPassesWithinM = 1;
  for (std::size_t i = 0; i < waypoints.size(); ++i) {
    const Vec3 ahead = waypoints[std::min(i + kLookAhead, waypoints.size() - 1)].position - waypoints[i].position;
    if (ahead.head<2>().norm() > kLeastTravelM) heading = std::atan2(ahead.y(), ahead.x()) + offset;
    waypoints[i].heading = wrap_angle(heading);
  }
  for (const Stop& stop : std::views::reverse(guide)) {
    if (!stop.heading) continue;
    const auto distance_m = [&](const Waypoint& waypoint) { return (waypoint.position - stop.position).norm(); };
    const auto nearest = std::ranges::min_element(waypoints, {}, distance_m);
    if (distance_m(*nearest) > kPassesWithinM) continue;
    const auto index = static_cast<std::size_t>(nearest - waypoints.begin());
    for (std::size_t i = index - std::min(index, kTurnWithin); i < std::min(index + kKeepFor, waypoints.size()); ++i) {
      waypoints[i].heading = *stop.heading;
    }
  }
}

/// Ends a path short of what blocks it, rather than in the last crack before that. In a passage that is narrow
/// throughout it stays as it is: what blocks it far ahead is no reason not to set out.
void back_off(const ClearanceField& field, double roomy_m, std::vector<Vec3>& path) {
  for (std::size_t end = path.size(); end > 0 && (path[end - 1] - path.back()).norm() < kWaitingWithinM; --end) {
    if (field.clearance(path[end - 1], roomy_m) < roomy_m) continue;
    path.resize(end);
    return;
  }
}

}  // namespace

bool LocalPlanner::is_passable(const ClearanceField& field, std::span<const Vec3> line) const {
  const double needed_m =
      std::min(min_clearance_m_, field.clearance(line.front(), min_clearance_m_)) - kClearanceToleranceM;
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (field.least_along(line[i - 1], line[i], min_clearance_m_, needed_m) < std::max(needed_m, kTouchingM))
      return false;
  }
  return true;
}

void LocalPlanner::leave_lanes(const ClearanceField& field, const Traffic& traffic, const Vec3& momentum,
                               std::vector<Vec3>& path, LocalPath& result) const {
  if (clearance_from(traffic.lanes, path.back()) >= min_clearance_m_ - kLaneExitMarginM) return;
  const auto depth_m = [&](const Vec3& point) {
    return min_clearance_m_ + kLaneExitMarginM - clearance_from(traffic.lanes, point);
  };
  const Vec3 carried_to = path.back() + momentum;
  const bool carried = !momentum.isZero() && is_passable(field, std::array{path.back(), carried_to});
  GridPath exit = search_grid(
      field, {carried ? carried_to : path.back(), min_clearance_m_ + kLaneExitRoomM, depth_m, kLaneExitExpansions});
  if (carried) exit.points.insert(exit.points.begin(), path.back());
  result.cornered = !exit.complete;
  path = straightened(field, exit.points, settings_.comfort_clearance_m);
}

void LocalPlanner::follow_guide(const ClearanceField& field, std::span<const Stop> guide,
                                std::vector<Vec3>& path) const {
  std::vector<Vec3> leg{path.back()};
  const auto end_leg = [&] {
    const std::vector<Vec3> straight = straightened(field, leg, settings_.comfort_clearance_m);
    path.insert(path.end(), straight.begin() + 1, straight.end());
    leg = {path.back()};
  };
  int detours = 0;
  for (const Stop& stop : guide) {
    const bool is_last = &stop == &guide.back();
    if (!is_last && field.clearance(stop.position, min_clearance_m_) < min_clearance_m_ - kClearanceToleranceM)
      continue;
    if (is_passable(field, std::array{leg.back(), stop.position})) {
      leg.push_back(stop.position);
    } else {
      if (++detours > kMaxDetours) break;
      const auto remaining_m = [&](const Vec3& point) { return (point - stop.position).norm() - kDetourEndsWithinM; };
      const GridPath detour = search_grid(field, {leg.back(), min_clearance_m_, remaining_m, kDetourExpansions});
      leg.insert(leg.end(), detour.points.begin() + 1, detour.points.end());
      if (!detour.complete) {
        back_off(field, min_clearance_m_ + kWaitingRoomM, leg);
        break;
      }
    }
    if (stop.heading) end_leg();
  }
  end_leg();
}

LocalPath LocalPlanner::plan(const Reference& start, std::span<const Stop> guide, const Traffic& traffic,
                             const PathBias& bias) const {
  const TrafficField solid(field_, traffic.bodies);
  const TrafficField wary(solid, traffic.lanes);
  LocalPath result;
  std::vector<Vec3> exit{start.position};
  const bool escaping = std::ranges::any_of(traffic.lanes, [&](const SweptVolume& lane) {
    return lane.non_cooperative && lane.clearance_of(start.position).distance_m < min_clearance_m_ - kLaneExitMarginM;
  });
  leave_lanes(solid, traffic, (escaping ? kEscapeMomentumS : 0) * start.velocity, exit, result);
  std::vector<Vec3> onward{exit.back()};
  if (!result.cornered) follow_guide(wary, guide, onward);

  Relaxation relaxation{settings_.comfort_clearance_m, start.velocity, {}, bias.shift, min_clearance_m_ + kTightRoomM};
  for (const Stop& stop : guide) {
    if (stop.heading) relaxation.pins.push_back(stop.position);
  }
  const auto relax = [&](const ClearanceField& field, const std::vector<Vec3>& line) {
    std::vector<Vec3> smooth = relaxed(field, line, relaxation);
    return is_passable(field, smooth) ? smooth : subdivided(line, kWaypointSpacingM);
  };
  std::vector<Vec3> path = relax(solid, exit);
  const std::size_t escape_points = escaping ? path.size() : 0;
  onward = relax(wary, onward);
  path.insert(path.end(), onward.begin() + 1, onward.end());

  for (const Vec3& position : path) {
    const double spare_m =
        solid.clearance(position, settings_.comfort_clearance_m + kBeyondComfortM) - min_clearance_m_;
    double speed_mps = settings_.speed_with(spare_m);
    if (std::ranges::any_of(traffic.cautions,
                            [&](const Box& box) { return box.exteriorDistance(position) < kCautionRangeM; })) {
      speed_mps = std::min(speed_mps, settings_.cautious_speed_mps);
    }
    if (result.waypoints.size() < escape_points) speed_mps = std::max(speed_mps, kEscapeSpeedMps);
    result.waypoints.push_back(
        {position, 0, speed_mps,
         std::clamp(kCorridorShare * (spare_m - kClearanceToleranceM), kLeastCorridorM, kMostCorridorM)});
  }
  set_headings(result.waypoints, start.heading, guide, bias.heading_offset);
  return result;
}

std::vector<Waypoint> LocalPlanner::plan_blind(const Reference& start, std::span<const Stop> line) const {
  std::vector<Vec3> path{start.position};
  for (const Stop& stop : line) path.push_back(stop.position);
  std::vector<Waypoint> waypoints;
  for (const Vec3& position : subdivided(path, kWaypointSpacingM))
    waypoints.push_back({position, start.heading, settings_.blind_speed_mps, kBlindCorridorM});
  return waypoints;
}

}  // namespace myotis
