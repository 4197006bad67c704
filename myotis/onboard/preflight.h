#pragma once

#include <string>
#include <vector>

#include "myotis/onboard/vehicle_links.h"

namespace myotis {

struct PreflightResult {
  /// Each as "what: cause; cure". None if the vehicle may fly.
  std::vector<std::string> problems;
  /// The config's, with what the sensors add. Only if there are no problems.
  UavConfig uav;
};

/// Listens to the sensors and the autopilot for 1.5 s. It gives the autopilot no command, and the start as
/// its position.
PreflightResult check_before_flight(const FlyConfig& config, const MissionWallClock& clock, VehicleLinks& links);

}  // namespace myotis
