#include "myotis/mission/flight_context.h"

#include "myotis/planning/polyline.h"

namespace myotis {

FlightContext::FlightContext(const UavConfig& uav_config, NetworkNode& network_node)
    : config(uav_config),
      network(network_node),
      health(config, log),
      world(config),
      navigator(config.settings.planner, config.settings.limits, config.rig.airframe.radius_m, world.spheres),
      avoidance(config.id),
      homing(config, world),
      control{.state = {.position = config.T_world_start.translation()}} {}

bool FlightContext::has_lasting_link() const {
  return network.lasting_route_quality(now).value_or(0) >= config.settings.mission.least_link_quality;
}

bool FlightContext::is_at(const Vec3& place, double distance_m) const {
  return (control.state.position - place).norm() < distance_m && control.state.velocity.norm() < 0.25;
}

std::optional<LandingSpot> FlightContext::floor_below() const {
  if (now - world.floor.time > std::chrono::milliseconds(350) || world.floor.spot.verdict == Landability::kUnknown) {
    return std::nullopt;
  }
  return world.floor.spot;
}

std::optional<Vec3> FlightContext::safe_spot_below() const {
  const std::optional<LandingSpot> below = floor_below();
  return below && below->verdict == Landability::kSafe ? std::optional(below->position) : std::nullopt;
}

void FlightContext::block_passage_ahead() {
  constexpr Duration kBlockFor = std::chrono::seconds(90);
  const Cylinder passage{point_along(navigator.intention(control.state.position, 4), 2), 1.4, 2.8};
  world.spheres.block(passage);
  blocks_.emplace_back(now + kBlockFor, passage);
  log.add(UavEvent::Kind::kHazard, passage.centre, "cannot get through here; looking for another way");
  navigator.forgive_stall();
  homing.expire();
}

void FlightContext::expire_blocks() {
  for (; !blocks_.empty() && blocks_.front().first <= now; blocks_.pop_front()) {
    world.spheres.unblock({blocks_.front().second.centre, 0, 0});
  }
}

}  // namespace myotis
