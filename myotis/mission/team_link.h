#pragma once

#include <functional>

#include "myotis/comms/network_node.h"
#include "myotis/mapping/anchoring.h"
#include "myotis/mission/survivor_news.h"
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

/// The UAV's end of the radio, and the mission's only way to it. It takes and gives places in `odom`; the radio carries
/// them in the world frame.
class TeamLink {
 public:
  /// `anchoring` must outlive it.
  TeamLink(const UavConfig& config, const Anchoring& anchoring)
      : anchoring_(anchoring), least_link_quality_(config.settings.mission.least_link_quality), network_(config.id) {}

  void on_packet(Time now, std::span<const std::uint8_t> packet) { network_.on_packet(now, packet); }
  std::optional<Packet> next_packet(Time now) { return network_.next_packet(now); }

  TeamNews news(Time now);
  std::map<NodeId, Beacon> beacons() const;
  /// Passes each new command to `answer`, as the operator gave it, and its answer to the base.
  void answer_commands(const std::function<Acknowledgement(const Command&)>& answer);

  /// The radio sends it again only if it has changed, or moved in the world, by enough to matter.
  void share(const Hypothesis& hypothesis);
  void share(LtvMap map);
  /// Call before asking for packets.
  void announce(Time now, OwnReport own);
  /// Teammates may count on its links from now on.
  void become_relay() { network_.set_stays_put(true); }

  /// For saving and restoring what it holds across a restart.
  NetworkNode& node() { return network_; }

 private:
  /// A teammate's map is transformed again only when it or the frame has changed.
  struct HeardMap {
    std::shared_ptr<const LtvMap> in_world;
    Pose T_odom_world = Pose::Identity();
    std::shared_ptr<const LtvMap> in_odom;
  };

  const Anchoring& anchoring_;
  double least_link_quality_;
  NetworkNode network_;
  std::map<NodeId, HeardMap> maps_;
  std::vector<SharedHypothesis> hypotheses_;
  SurvivorNews survivors_;
  Interval status_{std::chrono::seconds(1)};
  Time last_beacon_ = Time::min();
  std::optional<MissionState> announced_state_;
};

}  // namespace myotis
