#pragma once

#include <string>

#include "myotis/mapping/keep_outs.h"
#include "myotis/mission/health_monitor.h"
#include "myotis/mission/homing.h"
#include "myotis/mission/platform.h"
#include "myotis/mission/team_news.h"
#include "myotis/planning/motion_goal.h"

namespace myotis {

/// All that a behaviour may read, as of one step. It is valid for that step.
struct Situation {
  Time now;
  const UavConfig& config;
  const Platform& platform;
  const WorldModel& world;
  const ControlStatus& control;
  const Health& health;
  const TeamNews& team;
  const Traffic& traffic;
  const KeepOuts& keep_outs;
  const WayHome& home;
  const NavigationStatus& navigation;
  /// The way that the navigator would take if nothing were in it, beginning where the vehicle is.
  std::span<const Vec3> intention;
  /// Whether the SphereMap and FacetMap were updated in this step.
  bool maps_updated = false;

  const Vec3& position() const { return control.state.position; }
  /// Whether the vehicle is within `distance_m` of a place, and nearly at rest.
  bool is_at(const Vec3& place, double distance_m) const {
    constexpr double kAtRestMps = 0.25;
    return (position() - place).norm() < distance_m && control.state.velocity.norm() < kAtRestMps;
  }
  /// Just after the take-off, gaps between the sensors' views may still hem the vehicle in: to find no way says
  /// nothing.
  bool map_is_young() const {
    constexpr double kOverPadM = 1;
    return (position() - home.pad).head<2>().norm() < kOverPadM &&
           world.visits.time_near(position(), kOverPadM) < config.settings.search.goal_timeout_s;
  }
  CostField costs_from_here() const { return {world.spheres, keep_outs, position()}; }

  UavEvent event(UavEvent::Kind kind, const Vec3& place, std::string text) const {
    return {control.state.time, kind, place, std::move(text)};
  }
};

}  // namespace myotis
