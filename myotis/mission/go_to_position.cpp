#include "myotis/mission/go_to_position.h"

#include <fmt/format.h>

namespace myotis {
namespace {

constexpr double kAtPositionM = 0.5;
constexpr double kWorthMovingM = 0.5;
/// The map may still grow for a moment after the UAV has come to its edge.
constexpr int kMostPlansInVain = 3;

}  // namespace

void GoToPosition::plan(const Situation& situation) {
  const std::optional<Vec3> found = nearest_reachable(situation.world.spheres, situation.costs_from_here(), target_);
  const bool better = found && nearest_ &&
                      (*found == target_ || (*found - target_).norm() + kWorthMovingM < (*nearest_ - target_).norm());
  if (!nearest_ || better || situation.navigation.lacks_route) nearest_ = found;
  plans_in_vain_ = !nearest_ || situation.is_at(*nearest_, kAtPositionM) ? plans_in_vain_ + 1 : 0;
}

Decision GoToPosition::step(const Situation& situation) {
  if (situation.is_at(target_, kAtPositionM)) return {.outcome = Outcome::kSucceeded, .reason = "at the position"};
  if (situation.maps_updated && planning_.due(situation.now)) plan(situation);
  if (plans_in_vain_ > kMostPlansInVain && !situation.map_is_young()) return give_up(situation);
  return {nearest_ ? MotionGoal::to(*nearest_) : MotionGoal::hold()};
}

Decision GoToPosition::give_up(const Situation& situation) {
  const std::string shortfall = fmt::format("{:.1f} m short of the position", (target_ - situation.position()).norm());
  return {.outcome = Outcome::kFailed,
          .reason = shortfall,
          .events = {situation.event(UavEvent::Kind::kHazard, situation.position(), "no way further, " + shortfall)}};
}

void GoToPosition::follow(const AnchorMoves& moves) {
  moves.apply(target_, kWorldAnchor);
  if (nearest_) moves.apply(*nearest_, kWorldAnchor);
}

}  // namespace myotis
