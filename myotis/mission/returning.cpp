#include "myotis/mission/returning.h"

namespace myotis {
namespace {

constexpr double kReturnStallS = 8;
constexpr Duration kLeastSeeking = std::chrono::seconds(3);
/// Longer than a narrow door holds it up.
constexpr double kFogStallS = 2.5;
/// Stalls are forgiven near teammates, even those beyond a wall, but not for longer than this before fog.
constexpr double kFogWaitS = 6;

bool has_stood_for(const Situation& situation, double span_s) {
  const VehicleState& state = situation.control.state;
  return state.velocity.norm() < 0.25 && situation.world.visits.time_near(state.position, 1) > span_s;
}

bool has_arrived(const Situation& situation) {
  const WayHome& home = situation.home;
  if (situation.config.return_to == ReturnTo::kNetwork && home.aim != WayHome::Aim::kReturnPosition &&
      situation.team.lasting_link && situation.world.safe_spot_below(situation.now)) {
    return true;
  }
  return home.is_reached_from(situation.position(), situation.world) &&
         (home.aim != WayHome::Aim::kContact || situation.team.lasting_link);
}

/// False if `position` is much the same place as `last`; otherwise it becomes that.
bool note_new_place(std::optional<Vec3>& last, const Vec3& position) {
  constexpr double kSamePlaceM = 1.5;
  if (last && (*last - position).norm() < kSamePlaceM) return false;
  last = position;
  return true;
}

}  // namespace

void Returning::take(const Situation& situation, Way way, Decision& decision) {
  if (way == way_) return;
  if (way == Way::kSeeking || is_seeking()) {
    searching_.explorer.set_attraction(way == Way::kSeeking ? std::optional(situation.home.target) : std::nullopt);
  }
  trail_.reset();
  if (way != Way::kRoute) {
    decision.events.push_back(situation.event(UavEvent::Kind::kHazard, situation.position(),
                                              way == Way::kTrail
                                                  ? "no route home; retracing the way it came"
                                                  : "the way it came is closed; exploring towards home"));
  }
  way_ = way;
  since_ = situation.now;
}

void Returning::end() {
  if (is_seeking()) searching_.explorer.set_attraction(std::nullopt);
  way_ = Way::kRoute;
}

void Returning::retrace(const Situation& situation, Decision& decision) {
  // A silence of the LiDAR makes it hold too.
  if (!trail_ || situation.navigation.holding) {
    trail_ = std::make_shared<const std::vector<Vec3>>(situation.world.visits.way_home());
  }
  decision.goal = {.kind = MotionGoal::Kind::kTrail, .trail = trail_};
}

Decision Returning::step(const Situation& situation) {
  if (has_arrived(situation)) return {.outcome = Outcome::kSucceeded};
  Decision decision;
  if (situation.home.has_route) {
    take(situation, Way::kRoute, decision);
    decision.goal = MotionGoal::to(situation.home.target);
    return decision;
  }
  if (is_seeking()) {
    if (searching_.has_goal() || situation.now - since_ < kLeastSeeking) return searching_.step(situation);
    if (!note_new_place(sought_in_vain_at_, situation.position())) return {.outcome = Outcome::kFailed};
  }
  take(situation, Way::kTrail, decision);
  retrace(situation, decision);
  return decision;
}

Decision Returning::review(const Situation& situation, double stalled_s) {
  if (is_seeking()) return searching_.review(situation, stalled_s);
  // The fringe of fog can leave a route that cannot be flown, and that blocking has not got rid of.
  const bool held = way_ == Way::kRoute ? stalled_s > kReturnStallS && has_stood_for(situation, 1.5 * kReturnStallS)
                                        : stalled_s > kFogStallS || has_stood_for(situation, kFogWaitS);
  if (situation.world.fog_view && held && note_new_place(fog_tried_at_, situation.position())) {
    return {.outcome = Outcome::kHeldByFog};
  }
  if (stalled_s <= kReturnStallS) return {};
  Decision decision{.block_passage = way_ == Way::kRoute};
  if (way_ == Way::kTrail) take(situation, Way::kSeeking, decision);
  return decision;
}

}  // namespace myotis
