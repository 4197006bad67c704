#include "myotis/mission/go_to_position.h"

namespace myotis {

Decision GoToPosition::step(const Situation& situation) {
  constexpr double kWorthMovingM = 0.5;
  if (situation.maps_updated && planning_.due(situation.now)) {
    const CostField reach = situation.costs_from_here();
    const std::optional<Vec3> found = nearest_reachable(situation.world.spheres, reach, target_);
    const bool better = found && nearest_ &&
                        (*found == target_ || (*found - target_).norm() + kWorthMovingM < (*nearest_ - target_).norm());
    if (!nearest_ || better || situation.navigation.lacks_route) nearest_ = found;
  }
  return {nearest_ ? MotionGoal::to(*nearest_) : MotionGoal::hold()};
}

Decision GoToPosition::review(const Situation& situation, double stalled_s) {
  if (situation.is_at(target_, 0.5)) return {.outcome = Outcome::kSucceeded};
  const bool stalled = stalled_s > situation.config.settings.search.goal_timeout_s / 2;
  return {.outcome = stalled ? Outcome::kFailed : Outcome::kRunning};
}

}  // namespace myotis
