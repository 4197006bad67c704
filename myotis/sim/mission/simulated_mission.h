#pragma once

#include <deque>

#include "myotis/base/base_station.h"
#include "myotis/sim/mission/arena.h"
#include "myotis/sim/mission/round_robin.h"
#include "myotis/sim/mission/simulated_network.h"
#include "myotis/sim/mission/simulated_uav.h"

namespace myotis {

/// What fly_mission() flies, an epoch at a time.
class SimulatedMission {
 public:
  /// `scenario` and `options` must outlive it.
  SimulatedMission(const Scenario& scenario, Scene scene, const MissionOptions& options);

  /// False, with no time passed, once the mission is over.
  bool step();
  /// Call once, at the end.
  RunRecord finish();

  Time now() const { return now_; }
  const Arena& arena() const { return arena_; }
  /// In the scenario's order.
  Uav& uav(std::size_t index) { return uavs_.at(index).autonomy(); }

 private:
  /// True if the mission ends here.
  bool work_at_base();
  bool is_complete() const;
  void send_commands();
  /// The crew does not wait for a launch's time once the operator has approved it.
  void launch_those_approved();
  void report_artifacts();
  /// The radio's links and the explored space are worked out meanwhile, for where the UAVs were.
  void advance_uavs();

  const Scenario& scenario_;
  const MissionOptions& options_;
  Arena arena_;
  std::deque<SimulatedUav> uavs_;
  BaseStation own_base_;
  BaseStation& base_;
  SimulatedNetwork network_;
  RoundRobin threads_;
  Time now_;
  std::size_t commands_sent_ = 0;
  Interval progress_{std::chrono::seconds(1)};
  bool over_ = false;
};

}  // namespace myotis
