#pragma once

#include <string>
#include <vector>

#include "myotis/mission/situation.h"

namespace myotis {

enum class Outcome { kRunning, kSucceeded, kFailed };

/// What a behaviour makes of a situation.
struct Decision {
  MotionGoal goal;
  Outcome outcome = Outcome::kRunning;
  /// For people, why it has ended.
  std::string reason;
  std::vector<UavEvent> events;
  /// Places to keep out of from now on.
  std::vector<KeepOut> keep_outs;
  /// Routes are to go through the fog that is known.
  bool enters_fog = false;
};

/// One way of flying. It reads the situation and changes nothing but itself, so it can be tested without a flight. It
/// keeps no timer of being stuck: Progress is the judge of that.
class Behaviour {
 public:
  virtual ~Behaviour() = default;

  virtual Decision step(const Situation& situation) = 0;
  /// In place of a step, when its present goal cannot be reached. It must turn to another, or end.
  virtual Decision give_up(const Situation& situation) = 0;
  /// Moves the places that it keeps. Those at hand need not move.
  virtual void follow(const AnchorMoves& /*moves*/) {}
};

}  // namespace myotis
