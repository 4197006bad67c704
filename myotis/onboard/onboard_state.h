#pragma once

#include <atomic>

#include "myotis/onboard/flight_log.h"
#include "myotis/onboard/hand_back.h"
#include "myotis/onboard/saved_state.h"
#include "myotis/onboard/vehicle_links.h"
#include "myotis/uav/uav_stages.h"

namespace myotis {

/// What the threads of a flight share. Each stage, link and end of a mailbox belongs to one of them.
struct OnboardState {
  const FlyConfig& config;
  const MissionWallClock& clock;
  VehicleLinks& links;
  UavStages& stages;
  Journal& journal;
  FlightLog& log;

  std::atomic<bool> stop_wanted = false;
  /// From the navigation thread.
  std::atomic<Time> navigation_alive = clock.now();
  std::atomic<MissionState> mission_state = MissionState::kCheckingHealth;
  Mailbox<SavedState> to_save{64};
  /// T_world_odom, whenever it changes.
  Mailbox<Pose> world_frames{64};
  /// Once, when the mission is finished.
  Mailbox<UavRecord> final_record{1};
  /// From the control thread.
  Mailbox<JournalLine> control_lines{256};
  Mailbox<ControlSample> control_samples{512};

  /// Then only the radio goes on.
  bool finished() const { return mission_state == MissionState::kFinished; }
};

}  // namespace myotis
