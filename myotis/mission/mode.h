#pragma once

#include "myotis/core/team.h"

namespace myotis {

/// What the supervisor can have a UAV in the air do.
enum class Mode {
  kClimb,
  kPassGate,
  kExplore,
  kGoTo,
  kStop,
  /// It holds still, and afterwards goes on with what it was doing.
  kPause,
  kLeaveFog,
  kReturn,
  /// Towards home, until the base has heard of a survivor.
  kCarryNews,
  kFindSpot,
  kDescend
};

/// As the team hears of it.
MissionState wire_state_of(Mode mode);

}  // namespace myotis
