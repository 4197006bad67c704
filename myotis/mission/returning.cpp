#include "myotis/mission/returning.h"

#include <utility>

#include "myotis/mission/way_back.h"

namespace myotis {
namespace {

constexpr double kClearOfFailedRouteM = 5;

bool has_arrived(const Situation& situation) {
  const WayHome& home = situation.home;
  if (situation.config.return_to == ReturnTo::kNetwork && home.aim != WayHome::Aim::kReturnPosition &&
      situation.team.lasting_link && situation.world.floor_below(situation.now).grade == FloorGrade::kSafe) {
    return true;
  }
  return home.is_reached_from(situation.position(), situation.world) &&
         (home.aim != WayHome::Aim::kContact || situation.team.lasting_link);
}

}  // namespace

void Returning::take_trail(const Situation& situation) {
  trail_ = std::make_shared<const std::vector<Vec3>>(way_back(situation));
  trail_has_moved_ = false;
}

Decision Returning::retrace(const Situation& situation) {
  way_ = Way::kTrail;
  take_trail(situation);
  return {.goal = MotionGoal::along(trail_),
          .events = {situation.event(UavEvent::Kind::kHazard, situation.position(),
                                     "no route home; retracing the way it came")}};
}

Decision Returning::step(const Situation& situation) {
  if (has_arrived(situation)) return {.outcome = Outcome::kSucceeded};
  const bool route_failed_here =
      route_failed_at_ && (*route_failed_at_ - situation.position()).norm() < kClearOfFailedRouteM;
  if (situation.home.has_route && !route_failed_here) {
    way_ = Way::kRoute;
    return {MotionGoal::to(situation.home.target)};
  }
  if (way_ == Way::kRoute) return retrace(situation);
  if (way_ == Way::kTrail) {
    if (trail_has_moved_) take_trail(situation);
    const bool newly_blocked = situation.maps_updated && enters_block(*trail_, situation.keep_outs);
    return newly_blocked ? retrace(situation) : Decision{MotionGoal::along(trail_)};
  }
  Decision seeking = seeker_.step(situation);
  if (seeking.outcome == Outcome::kRunning) return seeking;
  if (std::exchange(sought_in_vain_, true)) return {.outcome = Outcome::kFailed, .reason = "there is no way home"};
  return retrace(situation);
}

Decision Returning::give_up(const Situation& situation) {
  if (way_ == Way::kSeeking) return seeker_.give_up(situation);
  if (way_ == Way::kRoute) {
    route_failed_at_ = situation.position();
    return retrace(situation);
  }
  way_ = Way::kSeeking;
  return {.goal = MotionGoal::hold(),
          .events = {situation.event(UavEvent::Kind::kHazard, situation.position(),
                                     "the way it came is closed; exploring towards home")}};
}

}  // namespace myotis
