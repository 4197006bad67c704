#include "myotis/mission/go_to_position.h"

namespace myotis {

bool GoToPosition::fly() {
  constexpr double kWorthMovingM = 0.5;
  if (flight_.maps_updated && planning_.due(flight_.now)) {
    const CostField reach(flight_.world.spheres, flight_.control.state.position);
    const std::optional<Vec3> found = nearest_reachable(flight_.world.spheres, reach, target_);
    const bool better = found && nearest_ &&
                        (*found == target_ || (*found - target_).norm() + kWorthMovingM < (*nearest_ - target_).norm());
    if (!nearest_ || better || flight_.navigator.lacks_route()) nearest_ = found;
  }
  if (nearest_) {
    flight_.navigator.go_through({{*nearest_}});
  } else {
    flight_.navigator.hold();
  }
  return flight_.is_at(target_, 0.5) ||
         flight_.navigator.stalled_s() > flight_.config.settings.search.goal_timeout_s / 2;
}

}  // namespace myotis
