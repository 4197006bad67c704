#include "myotis/mission/searching.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

/// A glimpse younger than this may still be confirmed without a detour.
constexpr Duration kGlimpsePatience = std::chrono::milliseconds(700);
/// So long without a goal means that none is left.
constexpr Duration kGoallessLimit = std::chrono::seconds(4);
/// It waits no longer for traffic to leave a place: the other may be waiting for it.
constexpr Duration kTrafficLimit = std::chrono::seconds(10);
/// So long without a frontier. It is less than kGoallessLimit.
constexpr Duration kClearAirUsedUp = std::chrono::seconds(3);
constexpr Duration kLookAhead = std::chrono::seconds(1);
constexpr double kSameArtifactM = 3;
constexpr double kSameGoalM = 6;
/// Traffic this near can hide a passage.
constexpr double kHidingTrafficM = 8;
constexpr double kRevisitedM = 1.5;
/// Each pass through a featureless stretch adds drift; beyond this, the last scraps of floor are not worth another.
constexpr int kDegenerateScansToSpare = 150;

/// In the SphereMap's costs: what the battery has left once the way home is set aside.
double search_budget(const Situation& situation) {
  constexpr double kUsualClearanceM = 1.5;
  constexpr double kUsualSpeedShare = 0.7;
  // So the goals run out before the battery binds it to return, and it may still turn aside on the way home.
  constexpr double kMostUnboundS = 10;
  const double unbound_s = std::min(situation.home.time_s / 4, kMostUnboundS);
  const UavSettings& settings = situation.config.settings;
  const double spare_s =
      (situation.health.sure_time_s - settings.mission.return_reserve_s) / settings.mission.return_factor -
      situation.home.time_s - unbound_s;
  return spare_s *
         situation.world.spheres.graph().cost_of(kUsualSpeedShare * settings.limits.speed_mps, kUsualClearanceM);
}

bool is_known_to_team(const Hypothesis& glimpsed, const TeamNews& team) {
  return std::ranges::any_of(team.hypotheses, [&](const SharedHypothesis& shared) {
    return shared.hypothesis.kind() == glimpsed.kind() &&
           (shared.hypothesis.position - glimpsed.position).norm() < kSameArtifactM;
  });
}

}  // namespace

Searching::Searching(const UavConfig& config, const SearchMaps& maps)
    : maps_(maps),
      planner_(config.settings.search, config.strategy, maps, Random(config.seed + 1, config.id).bits(),
               config.objective),
      second_look_(maps) {
  planner_.set_reward(config.reward);
}

void Searching::hear_team(const Situation& situation) {
  const std::vector<TeammateReport>& reports = situation.team.reports;
  if (std::exchange(team_maps_heard_, reports.size()) != reports.size()) team_update_.expire();
  if (team_update_.due(situation.now)) planner_.set_team(reports, situation.position());
}

std::vector<UavEvent> Searching::think(const Situation& situation, Scope scope) {
  const VehicleState& state = situation.control.state;
  if (std::exchange(scope_, scope) != scope) goalless_since_.reset();
  planner_.note_arrival(state);
  if (situation.maps_updated && scope == Scope::kNone) {
    planner_.survey(state.position);
  } else if (situation.maps_updated) {
    if (situation.config.cooperate) hear_team(situation);
    const bool homewards = scope == Scope::kWayHome;
    planner_.set_attraction(homewards ? situation.home.target : attraction_);
    planner_.set_thorough(situation.world.degenerate_scans < kDegenerateScansToSpare);
    planner_.update({state, situation.control.prediction.at(situation.now + kLookAhead).position, situation.home.target,
                     situation.home.homeward,
                     homewards ? std::numeric_limits<double>::infinity() : search_budget(situation)});
  }
  std::vector<UavEvent> events;
  for (GoalNote& note : planner_.take_notes()) {
    events.push_back(situation.event(note.chosen ? UavEvent::Kind::kGoalChosen : UavEvent::Kind::kGoalDropped,
                                     note.position, std::move(note.text)));
  }
  return events;
}

void Searching::choose_look(const Situation& situation, Decision& decision) {
  std::vector<LookTarget> targets;
  for (const Glimpse& glimpse : situation.world.artifacts.glimpses(situation.now)) {
    const Hypothesis& seen = glimpse.hypothesis;
    const bool settled = look_ || situation.now - seen.last_seen > kGlimpsePatience;
    if (glimpse.plausibility < Glimpse::kWorthALook || !settled) continue;
    if (dismissed_.contains(seen.id) || is_known_to_team(seen, situation.team)) continue;
    targets.push_back({seen.id, seen.position, size_of(seen.kind()), seen.seen_from, seen.detections});
  }
  const std::optional<LookPose> look = second_look_.update(situation.control.state, targets);
  if (look && (!look_ || look_->position != look->position)) {
    decision.events.push_back(
        situation.event(UavEvent::Kind::kGoalChosen, look->position, "a second look at a glimpse"));
  }
  look_ = look;
  for (const std::uint32_t id : second_look_.take_dismissed()) dismissed_.insert(id);
}

PathBias Searching::bias(const Situation& situation) {
  if (situation.config.enhance_paths && situation.config.objective == Objective::kArtifacts &&
      enhancement_.due(situation.now)) {
    std::vector<Vec3> path;
    path.reserve(situation.navigation.path.waypoints.size());
    for (const Waypoint& waypoint : situation.navigation.path.waypoints) path.push_back(waypoint.position);
    perturbation_ = enhance_path(maps_, path, perturbation_);
  }
  return {{perturbation_.left_m, perturbation_.up_m}, perturbation_.heading};
}

void Searching::note_hidden_ground(const Situation& situation) {
  const Vec3& position = situation.position();
  const bool crowded = clearance_from(situation.traffic.bodies, position) < kHidingTrafficM;
  const bool has_frontier = goal() != nullptr && goal()->kind == Viewpoint::Kind::kFrontier;
  const bool ran_out = std::exchange(had_frontier_, has_frontier) && !has_frontier;
  const auto is_near = [&](const Anchored& earlier) { return (earlier.position - position).norm() < kSameGoalM; };
  if (ran_out && crowded && std::ranges::none_of(crowded_ends_, is_near)) {
    revisit_ = crowded_ends_.emplace_back(situation.world.anchored(position));
  } else if (revisit_ && !crowded && (revisit_->position - position).norm() < kRevisitedM) {
    revisit_.reset();
  }
}

void Searching::consider_fog(const Situation& situation, Decision& decision) {
  const bool has_frontier = goal() != nullptr && goal()->kind == Viewpoint::Kind::kFrontier;
  if (has_frontier || !fog_due_) fog_due_ = situation.now + kClearAirUsedUp;
  if (situation.now < *fog_due_) return;
  fog_due_.reset();
  if (!situation.config.settings.search.through_fog || !situation.home.has_route ||
      !planner_.has_frontier_behind_fog(situation.position(), search_budget(situation))) {
    return;
  }
  decision.enters_fog = true;
  decision.events.push_back(situation.event(UavEvent::Kind::kHazard, situation.position(),
                                            "no frontier is left in clear air; searching on through fog"));
  goalless_since_.reset();
}

Decision Searching::step(const Situation& situation) {
  Decision decision;
  if (situation.config.settings.mission.look_again && situation.config.objective == Objective::kArtifacts)
    choose_look(situation, decision);
  consider_fog(situation, decision);
  note_hidden_ground(situation);
  const bool going_back = revisit_ && (revisit_->position - situation.position()).norm() >= kRevisitedM;
  // A teammate in the way may hide all that is left to see.
  if (look_ || goal() != nullptr || going_back || situation.traffic.giving_way) goalless_since_.reset();
  if (look_) {
    decision.goal = {MotionGoal::Kind::kRoute, {{look_->position, look_->heading}}};
  } else if (goal() != nullptr) {
    decision.goal = {.kind = MotionGoal::Kind::kRoute, .bias = bias(situation)};
    for (const Viewpoint& goal : planner_.goals()) decision.goal.stops.push_back({goal.position, goal.heading});
  } else if (going_back) {
    decision.goal = {MotionGoal::Kind::kRoute, {{revisit_->position}}};
  } else if (situation.maps_updated) {
    // Between a goal reached and the next update, it is enough to fly on.
    decision.goal = MotionGoal::hold();
    if (!goalless_since_) goalless_since_ = situation.now;
    if (situation.now - *goalless_since_ >= (revisit_ ? kTrafficLimit : kGoallessLimit) && !situation.map_is_young()) {
      decision.outcome = Outcome::kSucceeded;
      decision.reason = "no goal within reach";
      revisit_.reset();
      goalless_since_.reset();
    }
  }
  return decision;
}

Decision Searching::give_up(const Situation& /*situation*/) {
  if (look_) {
    second_look_.give_up();
    for (const std::uint32_t id : second_look_.take_dismissed()) dismissed_.insert(id);
    look_.reset();
  } else if (goal() == nullptr) {
    revisit_.reset();
  } else {
    planner_.give_up("got no closer in time; blocked");
  }
  return {MotionGoal::hold()};
}

void Searching::follow(const AnchorMoves& moves) {
  if (attraction_) moves.apply(*attraction_, kWorldAnchor);
  if (moves.anchors.empty()) return;
  planner_.follow(moves);
  team_update_.expire();
  for (Anchored& place : turned_back_for_) moves.apply(place);
  for (Anchored& place : crowded_ends_) moves.apply(place);
  if (revisit_) moves.apply(*revisit_);
}

bool Searching::take_fresh_goal(const SearchSettings& settings) {
  if (goal() == nullptr) return false;
  // Scraps of surface turn up all along the way home.
  if (goal()->kind == Viewpoint::Kind::kSurface && goal()->gain < settings.major_surface_facets) return false;
  const auto is_near = [&](const Anchored& earlier) {
    return (earlier.position - goal()->position).norm() < kSameGoalM;
  };
  if (std::ranges::any_of(turned_back_for_, is_near)) return false;
  turned_back_for_.push_back({goal()->position, goal()->anchor});
  return true;
}

}  // namespace myotis
