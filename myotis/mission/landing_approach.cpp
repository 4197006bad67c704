#include "myotis/mission/landing_approach.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

constexpr Duration kVerifyWithin = std::chrono::milliseconds(1200);
/// Time to stop, and to see the floor and the routes from there.
constexpr Duration kSettleWithin = std::chrono::seconds(3);
constexpr double kOverSpotM = 0.2;
constexpr double kSameSpotM = 0.8;
constexpr double kPadAtHandM = 4.5;
/// Faster than this, the spot below is behind it before it can stop.
constexpr double kSlowMps = 1;
/// How much further, in the SphereMap's costs, it flies for a safe spot than for these.
constexpr double kMarginalSpotCost = 25;
constexpr double kUnseenFloorCost = 50;
/// Unseen floor is tried within the first, and the second away from what has been rejected.
constexpr double kUnseenFloorWithinM = 15;
constexpr double kUnseenFloorSpacingM = 2;
constexpr double kLastResortCost = 60;

/// Whether the way down to the spot is passable, and nobody stands on it.
bool is_clear(const Situation& situation, const Vec3& spot) {
  // The floor itself is no obstacle, even where the map has it a little high.
  constexpr double kAboveFloorM = 0.2;
  const SphereMap& spheres = situation.world.spheres;
  const Vec3 low = spot + (spheres.min_clearance_m() + kAboveFloorM) * Vec3::UnitZ();
  const TrafficField solid(spheres.field(), situation.traffic.bodies);
  return spheres.is_passable(solid, low, situation.platform.station_over(situation.world, spot)) &&
         clearance_from(situation.traffic.bodies, spot) >= spheres.min_clearance_m();
}

bool is_hurried(const Situation& situation) {
  const Health& health = situation.health;
  return health.has(kLidarFault | kImuFault) || health.sure_time_s < situation.config.settings.mission.return_reserve_s;
}

std::vector<Vec3> mapped_floor_around(const WorldModel& world, const Vec3& position) {
  std::vector<Vec3> floor;
  const SphereGraph& graph = world.spheres.graph();
  for (const SphereId id : graph.centred_within(position, kUnseenFloorWithinM)) {
    const std::optional<RayStop> stop = world.dense.cast(graph[id].centre, -Vec3::UnitZ(), 2 * kMaxSphereRadiusM);
    if (stop && stop->met == Occupancy::kOccupied)
      floor.emplace_back(graph[id].centre - stop->distance_m * Vec3::UnitZ());
  }
  return floor;
}

}  // namespace

bool LandingApproach::was_rejected_near(const Vec3& spot, double distance_m) const {
  return std::ranges::any_of(rejected_,
                             [&](const Anchored& bad) { return (bad.position - spot).norm() <= distance_m; });
}

std::optional<LandingApproach::Candidate> LandingApproach::best_candidate(const Situation& situation) const {
  const WorldModel& world = situation.world;
  const CostField reach = situation.costs_from_here();
  std::optional<Candidate> best;
  double least = std::numeric_limits<double>::infinity();
  const auto weigh = [&](const Candidate& candidate, double extra_cost, double spacing_m) {
    const Vec3 station = situation.platform.station_over(world, candidate.spot.position);
    if ((station - situation.position()).norm() + extra_cost > least) return;
    const std::optional<double> cost = reach.cost_to(station);
    if (!cost || *cost + extra_cost >= least) return;
    if (was_rejected_near(candidate.spot.position, spacing_m) || !is_clear(situation, candidate.spot.position)) return;
    least = *cost + extra_cost;
    best = candidate;
  };
  const bool hurried = is_hurried(situation);
  const FloorGrade wanted = hurried ? FloorGrade::kMarginal : FloorGrade::kSafe;
  const FloorView below = world.floor_below(situation.now);
  if (below.is_at_least(wanted) && situation.control.state.velocity.norm() < kSlowMps &&
      !was_rejected_near(below.position, kSameSpotM) && is_clear(situation, below.position)) {
    return Candidate{world.anchored(below.position), wanted};
  }
  for (const Anchored& spot : world.landing_spots.all()) weigh({spot, wanted}, 0, kSameSpotM);
  for (const Anchored& spot : world.marginal_spots.all()) {
    weigh({spot, FloorGrade::kMarginal}, hurried ? 0 : kMarginalSpotCost, kSameSpotM);
  }
  if (least <= kUnseenFloorCost) return best;
  for (const Vec3& spot : mapped_floor_around(world, situation.position())) {
    weigh({world.anchored(spot), FloorGrade::kMarginal}, kUnseenFloorCost, kUnseenFloorSpacingM);
  }
  return best;
}

std::optional<LandingApproach::Candidate> LandingApproach::choose(const Situation& situation) const {
  const WayHome& home = situation.home;
  // It has stood on the pad, so a slope or a wall nearby says nothing against that.
  if (rejected_.empty() && home.aim != WayHome::Aim::kReturnPosition &&
      (home.pad - situation.position()).norm() < kPadAtHandM &&
      situation.world.dense.in_sight(situation.position(),
                                     situation.platform.station_over(situation.world, home.pad))) {
    return Candidate{{home.pad, WayHome::kPadAnchor}, FloorGrade::kMarginal, true};
  }
  if (std::ssize(rejected_) < situation.config.settings.mission.landing_tries) {
    if (std::optional<Candidate> best = best_candidate(situation)) return best;
  }
  if (last_resort_tried_ || !is_clear(situation, home.pad)) return std::nullopt;
  const std::optional<double> cost =
      situation.costs_from_here().cost_to(situation.platform.station_over(situation.world, home.pad));
  if (!cost || *cost > kLastResortCost) return std::nullopt;
  return Candidate{{home.pad, WayHome::kPadAnchor}, FloorGrade::kUnknown, true};
}

Decision LandingApproach::reject(const Situation& situation, const char* reason) {
  rejected_.push_back(candidate_->spot);
  candidate_.reset();
  hovering_since_.reset();
  return {.goal = MotionGoal::hold(),
          .events = {situation.event(UavEvent::Kind::kGoalDropped, rejected_.back().position, reason)}};
}

Decision LandingApproach::verify(const Situation& situation) {
  if (candidate_->needs == FloorGrade::kUnknown) {
    return {.outcome = Outcome::kFailed, .reason = "no safe spot found; on its pad"};
  }
  if (!hovering_since_) hovering_since_ = situation.now;
  const FloorView below = situation.world.floor_below(situation.now);
  if (below.is_at_least(candidate_->needs) && below.time >= *hovering_since_) return {.outcome = Outcome::kSucceeded};
  if (situation.now - *hovering_since_ < kVerifyWithin) return {};
  if (below.grade != FloorGrade::kUnknown) return reject(situation, "the landing spot is not safe");
  if (candidate_->is_pad || situation.health.has(kDepthCameraFault)) return {.outcome = Outcome::kSucceeded};
  return reject(situation, "the landing spot cannot be checked");
}

Decision LandingApproach::step(const Situation& situation) {
  if (candidate_) return situation.is_at(station_, kOverSpotM) ? verify(situation) : Decision{MotionGoal::to(station_)};
  if (at_a_loss_since_ && !situation.maps_updated) return {};
  candidate_ = choose(situation);
  if (!candidate_) {
    if (!at_a_loss_since_) at_a_loss_since_ = situation.now;
    if (situation.now - *at_a_loss_since_ < kSettleWithin) return {MotionGoal::hold()};
    return {.outcome = Outcome::kFailed, .reason = "no safe spot found"};
  }
  at_a_loss_since_.reset();
  last_resort_tried_ |= candidate_->needs == FloorGrade::kUnknown;
  station_ = situation.platform.station_over(situation.world, candidate_->spot.position);
  return {.goal = MotionGoal::to(station_),
          .events = {situation.event(UavEvent::Kind::kGoalChosen, candidate_->spot.position, "landing spot")}};
}

Decision LandingApproach::give_up(const Situation& situation) {
  return candidate_ ? reject(situation, "the landing spot cannot be reached") : step(situation);
}

void LandingApproach::follow(const AnchorMoves& moves) {
  for (Anchored& spot : rejected_) moves.apply(spot);
  if (!candidate_) return;
  moves.apply(candidate_->spot);
  moves.apply(station_, candidate_->spot.anchor);
}

}  // namespace myotis
