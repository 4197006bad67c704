#include "myotis/mission/preflight.h"

#include <utility>

namespace myotis {

bool Preflight::obey(CommandKind command) {
  switch (command) {
    case CommandKind::kStop:
    case CommandKind::kLand:
    case CommandKind::kReturnHome:
      stopped_ = true;
      return true;
    case CommandKind::kResume:
      return std::exchange(stopped_, false);
    case CommandKind::kApproveLaunch:
      held_by_base_ = stopped_ = false;
      return true;
    case CommandKind::kWithdrawLaunch:
      held_by_base_ = true;
      return true;
    default:
      return false;
  }
}

void Preflight::enter(Time now, MissionState state, std::string_view reason) {
  state_ = state;
  since_ = now;
  log_.add(state, reason);
}

void Preflight::step(Time now, const Health& health, bool crowded) {
  // The odometry learns the IMU's biases while the UAV stands.
  constexpr Duration kLeastHealthCheck = std::chrono::milliseconds(1500);
  if (!since_ || !health.ready) since_ = now;
  if (!health.ready) {
    if (state_ != MissionState::kCheckingHealth) enter(now, MissionState::kCheckingHealth, "a sensor has failed");
  } else if (state_ == MissionState::kCheckingHealth) {
    if (now - *since_ >= kLeastHealthCheck) enter(now, MissionState::kWaitingForApproval);
  } else if (!approved_ || held_by_base_ || stopped_) {
    if (state_ == MissionState::kReadyForTakeoff) enter(now, MissionState::kWaitingForApproval, "approval withdrawn");
  } else if (state_ == MissionState::kWaitingForApproval) {
    enter(now, MissionState::kReadyForTakeoff);
  } else if (seconds(now - *since_) >= settings_.takeoff_delay_s && !crowded) {
    const bool too_late = health.sure_time_s < settings_.return_reserve_s;
    enter(now, too_late ? MissionState::kFinished : MissionState::kTakingOff,
          too_late ? "too little time left to fly" : "");
  }
}

}  // namespace myotis
