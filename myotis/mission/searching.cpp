#include "myotis/mission/searching.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

/// A glimpse younger than this may still be confirmed without a detour.
constexpr Duration kGlimpsePatience = std::chrono::milliseconds(700);
constexpr double kSameArtifactM = 3;
constexpr double kLookAheadS = 1;
constexpr double kWaitingPlaceM = 2;
/// Each pass through a featureless stretch adds drift; beyond this, the last scraps of floor are not worth another.
constexpr int kDegenerateScansToSpare = 150;

/// What the SphereMap's costs come to in a second of flight.
double cost_per_second(const Situation& situation) {
  constexpr double kUsualClearanceM = 1.5;
  constexpr double kUsualSpeedShare = 0.7;
  return situation.world.spheres.graph().cost_of(kUsualSpeedShare * situation.config.settings.limits.speed_mps,
                                                 kUsualClearanceM);
}

}  // namespace

Searching::Searching(const UavConfig& config, const SearchMaps& maps)
    : explorer(config.settings.search, config.strategy, maps, Random(config.seed + 1, config.id).bits()),
      maps_(maps),
      second_look_(maps) {
  explorer.set_reward(config.reward);
}

std::optional<Vec3> Searching::goal() const {
  return explorer.goals().empty() ? std::nullopt : std::optional(explorer.goals().front().position);
}

void Searching::hear_team(const Situation& situation) {
  const std::vector<TeammateReport>& reports = situation.team.reports;
  if (std::exchange(team_maps_heard_, reports.size()) != reports.size()) team_update_.expire();
  if (team_update_.due(situation.now)) explorer.set_team(reports);
}

void Searching::choose_look(const Situation& situation, Decision& decision) {
  const auto is_known = [&](const Hypothesis& glimpsed) {
    return std::ranges::any_of(situation.team.hypotheses, [&](const SharedHypothesis& shared) {
      return shared.hypothesis.kind() == glimpsed.kind() &&
             (shared.hypothesis.position - glimpsed.position).norm() < kSameArtifactM;
    });
  };
  std::vector<LookTarget> targets;
  for (const Glimpse& glimpse : situation.world.artifacts.glimpses(situation.now)) {
    const Hypothesis& seen = glimpse.hypothesis;
    const bool settled = look_ || situation.now - seen.last_seen > kGlimpsePatience;
    if (glimpse.plausibility < Glimpse::kWorthALook || !settled || dismissed_.contains(seen.id) || is_known(seen))
      continue;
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

std::vector<UavEvent> Searching::think(const Situation& situation, Scope scope) {
  const VehicleState& state = situation.control.state;
  explorer.note_arrival(state);
  if (situation.maps_updated && scope == Scope::kNone) {
    explorer.survey(state.position);
  } else if (situation.maps_updated) {
    if (situation.config.cooperate) hear_team(situation);
    const MissionSettings& mission = situation.config.settings.mission;
    const double spare_s =
        (situation.health.time_left_s - mission.return_reserve_s) / mission.return_factor - situation.home.time_s;
    const double budget =
        scope == Scope::kWithinBattery ? spare_s * cost_per_second(situation) : std::numeric_limits<double>::infinity();
    explorer.set_thorough(situation.world.degenerate_scans < kDegenerateScansToSpare);
    explorer.update({state, situation.control.prediction.at(situation.now + duration_of(kLookAheadS)).position,
                     situation.home.target, situation.home.homeward, budget});
  }
  std::vector<UavEvent> events;
  for (GoalNote& note : explorer.take_notes()) {
    events.push_back(situation.event(note.chosen ? UavEvent::Kind::kGoalChosen : UavEvent::Kind::kGoalDropped,
                                     note.position, std::move(note.text)));
  }
  return events;
}

Decision Searching::review(const Situation& situation, double stalled_s) {
  if (look_ || explorer.goals().empty()) return {};
  // Several goals may lie behind one gap. Where it has waited in vain before, it waits half as long.
  const double timeout_s = situation.config.settings.search.goal_timeout_s;
  if (stalled_s < timeout_s / 2) return {};
  const bool has_waited = situation.world.visits.time_near(situation.position(), kWaitingPlaceM) > 1.5 * timeout_s;
  if (stalled_s < timeout_s && !has_waited) return {};
  // The first time, a far goal is not to blame: the passage is.
  const Viewpoint& goal = explorer.goals().front();
  const bool far = (goal.position - situation.position()).norm() > 5;
  if (far && !situation.navigation.lacks_route && std::exchange(stalled_goal_, goal.id) != goal.id) {
    return {.block_passage = true};
  }
  explorer.give_up("got no closer in time; blocked");
  return {.restart_progress = true};
}

void Searching::enhance(const Situation& situation) {
  if (!situation.config.enhance_paths || !enhancement_.due(situation.now)) return;
  std::vector<Vec3> path;
  for (const Waypoint& waypoint : situation.navigation.path.waypoints) path.push_back(waypoint.position);
  perturbation_ = enhance_path(maps_, path, perturbation_);
  bias_ = {{perturbation_.left_m, perturbation_.up_m}, perturbation_.heading};
}

Decision Searching::step(const Situation& situation) {
  Decision decision;
  if (situation.config.settings.mission.look_again) choose_look(situation, decision);
  std::vector<Stop> stops;
  if (look_) {
    stops = {{look_->position, look_->heading}};
  } else if (!explorer.goals().empty()) {
    for (const Viewpoint& goal : explorer.goals()) stops.push_back({goal.position, goal.heading});
    enhance(situation);
  }
  if (!stops.empty()) {
    decision.goal = {MotionGoal::Kind::kRoute, std::move(stops), bias_};
  } else if (situation.maps_updated) {
    // Between a goal reached and the next update, it is enough to fly on.
    decision.goal = MotionGoal::hold();
  }
  return decision;
}

}  // namespace myotis
