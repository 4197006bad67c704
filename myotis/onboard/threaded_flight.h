#pragma once

#include "myotis/links/radio/team_radio.h"
#include "myotis/onboard/fly.h"
#include "myotis/onboard/saved_state.h"
#include "myotis/onboard/vehicle_links.h"

namespace myotis {

/// What is open by the time that the pre-flight check has passed.
struct FlightSetup {
  const FlyConfig& config;
  const MissionWallClock& clock;
  VehicleLinks& links;
  TeamRadio& radio;
  UavConfig uav;
  SavedState saved;
  std::filesystem::path state_file;
  /// For this start's log, map and figures.
  std::filesystem::path folder;
};

/// Runs a UAV's stages, each on its thread, until it is stopped and has let go of the vehicle.
void fly_on_threads(const FlightSetup& setup, const FlyOptions& options);

}  // namespace myotis
