#pragma once

#include <span>

#include "myotis/core/cpu_meter.h"
#include "myotis/mapping/ltv_extraction.h"
#include "myotis/mission/mission.h"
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

  void on_packet(Time now, std::span<const std::uint8_t> packet) { network_.on_packet(now, packet); }
  std::optional<Packet> next_packet(Time now);

  MissionState state() const { return mission_.state(); }
  /// From the take-off until it is down.
  bool is_airborne() const { return mission_.is_airborne(); }
  /// For saving and restoring what the radio holds.
  NetworkNode& network() { return network_; }
  const WorldModel& world() const { return flight_.world; }
  /// The latest that the control stage has reported.
  const ControlStatus& control() const { return flight_.control; }
  const std::vector<UavEvent>& events() const { return flight_.log.events(); }
  UavRecord record() const;

 private:
  bool read_control(Time now);
  void read_sensors();
  void update_maps();
  void refine_narrow_places();
  void watch_traffic();
  void share_findings();
  void announce(Time now);

  Mailboxes& mail_;
  Duration latency_;
  CpuMeter* meter_;
  NetworkNode network_;
  FlightContext flight_;
  Mission mission_;
  LtvExtractor ltv_extractor_;

  Interval mapping_{std::chrono::milliseconds(500)};
  Interval map_sharing_{std::chrono::seconds(10)};
  Time last_announced_ = Time::min();
  Interval status_{std::chrono::seconds(1)};
  std::optional<MissionState> announced_state_;
  /// Since when the UAV has been waiting for something that moves.
  std::optional<Time> in_traffic_since_;
};

}  // namespace myotis
