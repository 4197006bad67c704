#include "myotis/mission/progress.h"

#include <utility>

namespace myotis {

void Progress::note_aim(const NavigationStatus& navigation) {
  if (std::exchange(aim_, navigation.aim) == navigation.aim) return;
  least_remaining_m_.reset();
  stalled_s_ = 0;
}

void Progress::update(Time now, const NavigationStatus& navigation) {
  constexpr double kProgressM = 0.7;
  constexpr double kNewRouteM = 12;
  stalled_s_ += seconds(now - last_step_.value_or(now));
  last_step_ = now;
  if (!navigation.remaining_m) return;
  const double remaining_m = *navigation.remaining_m;
  // A route that has grown much longer is a new route, not a loss of ground.
  if (least_remaining_m_ && remaining_m > *least_remaining_m_ + kNewRouteM) least_remaining_m_ = remaining_m;
  if (least_remaining_m_ && remaining_m > *least_remaining_m_ - kProgressM) return;
  least_remaining_m_ = remaining_m;
  stalled_s_ = 0;
}

}  // namespace myotis
