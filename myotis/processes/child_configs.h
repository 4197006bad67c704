#pragma once

#include <filesystem>
#include <string>

#include "myotis/links/radio/mission_wall_clock.h"
#include "myotis/links/ros/ros_node.h"
#include "myotis/links/ros/sensor_topics.h"
#include "myotis/links/udp_socket.h"
#include "myotis/scenario/scenario.h"

// The configs that a crew would write for a scenario's team. They expect the key at ../team.key.
namespace myotis {

/// Where one process finds the simulator.
struct ChildLinks {
  MissionStart mission_start;
  /// Its radio's only peer.
  SocketAddress air;
};

/// A radio cannot hear that the channel is full, so each keeps to its share.
double simulated_radio_rate_kbps(const Scenario& scenario);
SensorTopics simulated_topics(const Scenario& scenario, const UavConfig& uav);

/// Writes `folder`/fly.yaml, and beside it the files that `myotis calibrate` would have made.
void write_fly_config(const std::filesystem::path& folder, const Scenario& scenario, const UavConfig& uav,
                      const ChildLinks& links, const RosNetwork& ros, const std::string& autopilot_link, bool with_log);

/// Writes `folder`/base.yaml.
void write_base_config(const std::filesystem::path& folder, const Scenario& scenario, const ChildLinks& links,
                       const std::string& scoring_url);

}  // namespace myotis
