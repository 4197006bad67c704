#include "myotis/mission/mode.h"

namespace myotis {

MissionState wire_state_of(Mode mode) {
  switch (mode) {
    case Mode::kClimb:
      return MissionState::kTakingOff;
    case Mode::kPassGate:
      return MissionState::kFlyingThroughGate;
    case Mode::kExplore:
      return MissionState::kExploring;
    case Mode::kGoTo:
      return MissionState::kFlyingToPosition;
    case Mode::kStop:
    case Mode::kPause:
      return MissionState::kStopped;
    case Mode::kLeaveFog:
      return MissionState::kBacktracking;
    case Mode::kReturn:
    case Mode::kCarryNews:
      return MissionState::kReturning;
    case Mode::kFindSpot:
      return MissionState::kFlyingToLandingSpot;
    case Mode::kDescend:
      break;
  }
  return MissionState::kLanding;
}

}  // namespace myotis
