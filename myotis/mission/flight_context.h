#pragma once

#include "myotis/comms/network_node.h"
#include "myotis/mission/avoidance.h"
#include "myotis/mission/health_monitor.h"
#include "myotis/mission/homing.h"
#include "myotis/planning/navigator.h"

namespace myotis {

/// What the mission's behaviours share. It lives in the navigation stage.
struct FlightContext {
  FlightContext(const UavConfig& uav_config, NetworkNode& network_node);

  /// Whether the network reaches the base from here, through nodes that will stay.
  bool has_lasting_link() const;
  /// Whether the UAV is within `distance_m` of a place, and nearly at rest.
  bool is_at(const Vec3& place, double distance_m) const;
  /// The floor's verdict, if the camera has given one just now.
  std::optional<LandingSpot> floor_below() const;
  std::optional<Vec3> safe_spot_below() const;

  /// Keeps routes, for a while, out of the passage ahead that the local planner cannot get through.
  void block_passage_ahead();
  /// Lifts such blocks once they are old.
  void expire_blocks();

  const UavConfig& config;
  NetworkNode& network;
  EventLog log;
  HealthMonitor health;
  WorldModel world;
  Navigator navigator;
  Avoidance avoidance;
  Homing homing;

  /// As of this step.
  Time now;
  ControlStatus control;
  Traffic traffic;
  /// Whether the SphereMap and FacetMap were updated in this step.
  bool maps_updated = false;

 private:
  std::deque<std::pair<Time, Cylinder>> blocks_;
};

}  // namespace myotis
