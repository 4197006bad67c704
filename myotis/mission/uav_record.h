#pragma once

#include <map>
#include <string>
#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/team.h"
#include "myotis/core/time.h"
#include "myotis/mapping/map_record.h"
#include "myotis/slam/slam_record.h"

namespace myotis {

/// One line of a UAV's log: what it decided or noticed, where it was, and why.
struct UavEvent {
  enum class Kind { kState, kGoalChosen, kGoalDropped, kFault, kHazard, kCommand };

  Time time;
  Kind kind = Kind::kState;
  /// The goal's for kGoalChosen and kGoalDropped; otherwise the UAV's.
  Vec3 position = Vec3::Zero();
  std::string text;
};

/// What a UAV has learnt of how its rig differs from what it was told, named and measured as a scenario's `errors`.
using RigEstimates = std::map<std::string, std::vector<double>>;

/// What a UAV knows after its flight, for the run's folder and report. Places are in the world frame.
struct UavRecord : MapRecord {
  std::vector<UavEvent> events;
  /// Frontier viewpoints that it never reached.
  std::vector<Vec3> frontiers_left;
  RigEstimates rig_estimates;
  SlamRecord slam;
};

}  // namespace myotis
