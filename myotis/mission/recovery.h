#pragma once

#include <vector>

#include "myotis/mission/mode.h"
#include "myotis/mission/progress.h"

namespace myotis {

enum class Remedy {
  /// Keep out of the passage ahead for a while, and so route round it.
  kDetour,
  /// Fly the trail without the map.
  kCrossFog,
  /// Close the passage ahead to the search for good, and drop the goal.
  kClosePassage,
  /// The behaviour drops its goal.
  kGiveUp
};

/// Answers each stall from one table. No remedy but the last is tried twice in one place for one purpose, so the
/// answers end.
class Recovery {
 public:
  Remedy answer(StallCause cause, Mode mode, const Situation& situation);
  void follow(const AnchorMoves& moves);

 private:
  struct Attempt {
    Remedy remedy;
    Mode mode;
    Anchored place;
  };

  std::vector<Attempt> attempts_;
};

/// What kDetour and kClosePassage keep out of.
Cylinder passage_ahead(const Situation& situation);

}  // namespace myotis
