#pragma once

#include <string>
#include <vector>

#include "myotis/mission/situation.h"

namespace myotis {

enum class Outcome { kRunning, kSucceeded, kFailed, kHeldByFog };

/// What a behaviour makes of a situation.
struct Decision {
  MotionGoal goal;
  Outcome outcome = Outcome::kRunning;
  std::vector<UavEvent> events;
  /// Places to keep out of from now on.
  std::vector<KeepOut> keep_outs;
  /// Its answers to a stall.
  bool block_passage = false;
  bool restart_progress = false;
};

/// One way of flying. It reads the situation and changes nothing but itself, so it can be tested without a flight.
class Behaviour {
 public:
  virtual ~Behaviour() = default;

  virtual Decision step(const Situation& situation) = 0;
  /// Called once the navigator has the step's goal, with how long it has made no progress to that.
  virtual Decision review(const Situation& situation, double stalled_s) = 0;
};

}  // namespace myotis
