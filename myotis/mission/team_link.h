#pragma once

#include <functional>

#include "myotis/comms/network_node.h"
#include "myotis/mission/team_news.h"
#include "myotis/mission/uav_config.h"

namespace myotis {

/// What the UAV has to say of itself. The link decides how often each part is said.
struct OwnReport {
  /// Without its time. Nothing has been sensed yet unless `powered`.
  UavStatus status;
  bool powered = false;
  /// Without its path, which `path` gives on demand.
  Beacon beacon;
  std::function<std::vector<Vec3>()> path;
  /// To the nearest teammate that is flying.
  double nearest_teammate_m = 0;
};

/// The UAV's end of the radio, and the mission's only way to it.
class TeamLink {
 public:
  explicit TeamLink(const UavConfig& config)
      : least_link_quality_(config.settings.mission.least_link_quality), network_(config.id) {}

  void on_packet(Time now, std::span<const std::uint8_t> packet) { network_.on_packet(now, packet); }
  std::optional<Packet> next_packet(Time now) { return network_.next_packet(now); }

  TeamNews news(Time now) const;
  const std::map<NodeId, Beacon>& beacons() const { return network_.beacons(); }
  /// Passes each new command to `answer`, and its answer to the base.
  void answer_commands(const std::function<Acknowledgement(const Command&)>& answer);

  void share(const Hypothesis& hypothesis) { network_.publish(hypothesis); }
  void share(const LtvMap& map) { network_.publish(map); }
  /// Call before asking for packets.
  void announce(Time now, OwnReport own);
  /// Teammates may count on its links from now on.
  void become_relay() { network_.set_stays_put(true); }

  /// For saving and restoring what it holds across a restart.
  NetworkNode& node() { return network_; }

 private:
  double least_link_quality_;
  NetworkNode network_;
  Interval status_{std::chrono::seconds(1)};
  Time last_beacon_ = Time::min();
  std::optional<MissionState> announced_state_;
};

}  // namespace myotis
