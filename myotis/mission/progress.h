#pragma once

#include <optional>

#include "myotis/planning/motion_goal.h"

namespace myotis {

/// The judge of being stuck.
class Progress {
 public:
  /// Call whenever the navigator has been given a goal.
  void note_aim(const NavigationStatus& navigation);
  /// Call after each of its steps.
  void update(Time now, const NavigationStatus& navigation);

  /// How long it has come no nearer to its first stop or its trail's end.
  double stalled_s() const { return stalled_s_; }
  void restart() { stalled_s_ = 0; }

 private:
  int aim_ = 0;
  std::optional<double> least_remaining_m_;
  double stalled_s_ = 0;
  std::optional<Time> last_step_;
};

}  // namespace myotis
