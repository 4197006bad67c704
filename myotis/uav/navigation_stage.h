#pragma once

#include <span>

#include "myotis/core/cpu_meter.h"
#include "myotis/mapping/ltv_extraction.h"
#include "myotis/mission/mission.h"
#include "myotis/mission/multirotor.h"
#include "myotis/mission/team_link.h"
#include "myotis/uav/operator_feed.h"
#include "myotis/uav/outlook.h"
#include "myotis/uav/slam_courier.h"
#include "myotis/uav/stage_messages.h"

namespace myotis {

/// The 10 Hz stage: maps what was sensed, runs the mission, plans, and talks to the team.
class NavigationStage {
 public:
  NavigationStage(const UavConfig& config, const StageTiming& timing, Mailboxes& mail, CpuMeter* meter = nullptr);

  void step(Time now) {
    if (sense(now)) decide(now);
  }
  /// The halves of a step, for a caller whose clock runs on while the maps are updated. sense() is false, and nothing
  /// is to be decided, until the control stage has reported again.
  bool sense(Time now);
  void decide(Time now);

  /// Moves what lasts to fit the newest anchors. Every step does so too.
  void read_anchors(Time now);

  void on_packet(Time now, std::span<const std::uint8_t> packet) { team_.on_packet(now, packet); }
  std::optional<Packet> next_packet(Time now);
  Acknowledgement command(const Command& command) { return mission_.command(command); }
  Outlook outlook(Time now);

  MissionState state() const { return mission_.state(); }
  /// From the take-off until it is down.
  bool is_airborne() const { return mission_.is_airborne(); }
  /// For saving and restoring what the radio holds.
  NetworkNode& network() { return team_.node(); }
  const WorldModel& world() const { return world_; }
  /// The latest that the control stage has reported.
  const ControlStatus& control() const { return control_; }
  /// From the frame of the control stage and the maps to the one that the team shares. It jumps when a loop is closed.
  const Pose& T_world_odom() const { return world_.anchoring.T_world_odom(); }
  /// Their places are in `odom`, as it was at the time.
  const std::vector<UavEvent>& events() const { return log_.events(); }
  UavRecord record() const;

 private:
  bool read_control(Time now);
  void read_sensors(Time now);
  void refine_narrow_places();
  void answer_commands();
  void share_findings(Time now);
  std::vector<Vec3> beacon_path() const;
  OwnReport own_report(Time now) const;

  Mailboxes& mail_;
  Duration latency_;
  CpuMeter* meter_;
  EventLog log_;
  HealthMonitor health_;
  WorldModel world_;
  TeamLink team_;
  SlamCourier courier_{mail_};
  Multirotor platform_;
  Mission mission_;
  LtvExtractor ltv_extractor_;
  OperatorFeed feed_;

  ControlStatus control_;
  bool powered_ = false;
  bool maps_updated_ = false;
  Interval mapping_{std::chrono::milliseconds(500)};
  Interval map_sharing_{std::chrono::seconds(10)};
};

}  // namespace myotis
