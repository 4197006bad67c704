#include "myotis/mission/landing_approach.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

constexpr Duration kVerifyWithin = std::chrono::milliseconds(1200);
constexpr double kApproachStallS = 5;
constexpr double kSameSpotM = 0.8;
constexpr double kOverSpotM = 0.15;

}  // namespace

bool LandingApproach::is_usable(const Situation& situation, const Vec3& spot) const {
  const WorldModel& world = situation.world;
  const double needed_m = situation.config.settings.sphere_map.min_clearance_m + 0.05;
  const Vec3 low = spot + Vec3(0, 0, needed_m + 0.15);
  const TrafficField solid(world.field, situation.traffic.bodies);
  return std::ranges::none_of(rejected_, [&](const Vec3& bad) { return (bad - spot).norm() <= kSameSpotM; }) &&
         solid.least_along(low, situation.platform.station_over(situation.world, spot), needed_m) >= needed_m &&
         clearance_from(situation.traffic.bodies, spot) >= needed_m;
}

std::optional<Vec3> LandingApproach::choose_spot(const Situation& situation) const {
  const VehicleState& state = situation.control.state;
  std::optional<Vec3> below = situation.world.safe_spot_below(situation.now);
  if (below && state.velocity.norm() < 1 && is_usable(situation, *below)) return below;
  const CostField reach = situation.costs_from_here();
  std::optional<Vec3> best;
  double least = std::numeric_limits<double>::infinity();
  for (const Vec3& spot : situation.world.landing_spots.all()) {
    if ((spot - state.position).norm() > least + 3) continue;
    const std::optional<double> cost = reach.cost_to(situation.platform.station_over(situation.world, spot));
    if (!cost || *cost >= least || !is_usable(situation, spot)) continue;
    least = *cost;
    best = spot;
  }
  return best;
}

Decision LandingApproach::reject(const Situation& situation, const char* reason) {
  rejected_.push_back(*spot_);
  spot_.reset();
  hover_.reset();
  hovering_since_.reset();
  return {.events = {situation.event(UavEvent::Kind::kGoalDropped, rejected_.back(), reason)}};
}

Decision LandingApproach::verify(const Situation& situation) {
  if (!hovering_since_) hovering_since_ = situation.now;
  const std::optional<LandingSpot> below = situation.world.floor_below(situation.now);
  if (situation.world.safe_spot_below(situation.now) && situation.world.floor.time >= *hovering_since_)
    return {.outcome = Outcome::kSucceeded};
  if (situation.now - *hovering_since_ < kVerifyWithin) return {};
  if (!below && (spot_ == pad_ || situation.health.has(kDepthCameraFault))) return {.outcome = Outcome::kSucceeded};
  return reject(situation, below ? "the landing spot is no longer safe" : "the landing spot cannot be checked");
}

Decision LandingApproach::step(const Situation& situation) {
  if (!spot_ && situation.maps_updated) spot_ = choose_spot(situation);
  // On the way home it will pass over more floor.
  if (!spot_) return {MotionGoal::to(situation.home.target)};
  Decision decision;
  if (!hover_) {
    hover_ = situation.platform.station_over(situation.world, *spot_);
    decision.events.push_back(situation.event(UavEvent::Kind::kGoalChosen, *spot_, "landing spot"));
  }
  decision.goal = MotionGoal::to(*hover_);
  return decision;
}

Decision LandingApproach::review(const Situation& situation, double stalled_s) {
  if (!spot_) return {};
  if (situation.is_at(*hover_, kOverSpotM)) return verify(situation);
  return stalled_s > kApproachStallS ? reject(situation, "the landing spot cannot be reached") : Decision{};
}

}  // namespace myotis
