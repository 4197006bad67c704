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

}  // namespace

Searching::Searching(FlightContext& flight)
    : explorer(flight.config.settings.search, flight.config.strategy, flight.world.search_maps(),
               Random(flight.config.seed + 1, flight.config.id).bits()),
      flight_(flight),
      second_look_(flight.world.search_maps()) {
  explorer.set_reward(flight.config.reward);
}

std::optional<Vec3> Searching::goal() const {
  return explorer.goals().empty() ? std::nullopt : std::optional(explorer.goals().front().position);
}

void Searching::hear_team() {
  std::uint32_t heard = 0;
  std::vector<TeammateReport> reports;
  for (const auto& [id, teammate] : flight_.network.teammates()) {
    if (!teammate.map) continue;
    heard += static_cast<std::uint32_t>(id);
    reports.push_back({teammate.map, teammate.status ? teammate.status->goal : std::nullopt});
  }
  if (std::exchange(team_maps_heard_, heard) != heard) team_update_.expire();
  if (team_update_.due(flight_.now)) explorer.set_team(reports);
}

void Searching::choose_look() {
  const auto is_known = [&](const Hypothesis& glimpsed) {
    return std::ranges::any_of(flight_.network.team_hypotheses(), [&](const SharedHypothesis& shared) {
      return shared.hypothesis.kind() == glimpsed.kind() &&
             (shared.hypothesis.position - glimpsed.position).norm() < kSameArtifactM;
    });
  };
  std::vector<LookTarget> targets;
  for (const Glimpse& glimpse : flight_.world.artifacts.glimpses(flight_.now)) {
    const Hypothesis& seen = glimpse.hypothesis;
    const bool settled = look_ || flight_.now - seen.last_seen > kGlimpsePatience;
    if (glimpse.plausibility < Glimpse::kWorthALook || !settled || is_known(seen)) continue;
    targets.push_back({seen.id, seen.position, size_of(seen.kind()), seen.seen_from, seen.detections});
  }
  const std::optional<LookPose> look = second_look_.update(flight_.control.state, targets);
  if (look && (!look_ || look_->position != look->position)) {
    flight_.log.add(UavEvent::Kind::kGoalChosen, look->position, "a second look at a glimpse");
  }
  look_ = look;
  for (const std::uint32_t id : second_look_.take_dismissed()) flight_.world.artifacts.dismiss(id);
}

void Searching::think(Scope scope) {
  const VehicleState& state = flight_.control.state;
  explorer.note_arrival(state);
  if (flight_.maps_updated && scope == Scope::kNone) {
    explorer.survey(state.position);
  } else if (flight_.maps_updated) {
    if (flight_.config.cooperate) hear_team();
    const MissionSettings& mission = flight_.config.settings.mission;
    const double spare_s =
        (flight_.health.flight_time_left_s(flight_.now) - mission.return_reserve_s) / mission.return_factor -
        flight_.homing.time_home_s();
    const double budget = scope == Scope::kWithinBattery ? spare_s * flight_.homing.cost_per_second()
                                                         : std::numeric_limits<double>::infinity();
    explorer.set_thorough(flight_.world.degenerate_scans < kDegenerateScansToSpare);
    explorer.update({state, flight_.control.prediction.at(flight_.now + duration_of(kLookAheadS)).position,
                     flight_.homing.target(), flight_.homing.homeward(), budget});
  }
  for (GoalNote& note : explorer.take_notes()) {
    flight_.log.add(note.chosen ? UavEvent::Kind::kGoalChosen : UavEvent::Kind::kGoalDropped, note.position,
                    std::move(note.text));
  }
}

void Searching::watch_progress() {
  // Several goals may lie behind one gap. Where it has waited in vain before, it waits half as long.
  const double timeout_s = flight_.config.settings.search.goal_timeout_s;
  if (flight_.navigator.stalled_s() < timeout_s / 2) return;
  const bool has_waited =
      flight_.world.visits.time_near(flight_.control.state.position, kWaitingPlaceM) > 1.5 * timeout_s;
  if (flight_.navigator.stalled_s() < timeout_s && !has_waited) return;
  // The first time, a far goal is not to blame: the passage is.
  const Viewpoint& goal = explorer.goals().front();
  const bool far = (goal.position - flight_.control.state.position).norm() > 5;
  if (far && !flight_.navigator.lacks_route() && std::exchange(stalled_goal_, goal.id) != goal.id) {
    flight_.block_passage_ahead();
    return;
  }
  explorer.give_up("got no closer in time; blocked");
  flight_.navigator.forgive_stall();
}

void Searching::enhance() {
  if (!flight_.config.enhance_paths || !enhancement_.due(flight_.now)) return;
  std::vector<Vec3> path;
  for (const Waypoint& waypoint : flight_.navigator.path().waypoints) path.push_back(waypoint.position);
  perturbation_ = enhance_path(flight_.world.search_maps(), path, perturbation_);
  flight_.navigator.set_bias({{perturbation_.left_m, perturbation_.up_m}, perturbation_.heading});
}

void Searching::fly() {
  if (flight_.config.settings.mission.look_again) choose_look();
  if (look_) {
    flight_.navigator.go_through({{look_->position, look_->heading}});
    return;
  }
  std::vector<Stop> stops;
  for (const Viewpoint& goal : explorer.goals()) stops.push_back({goal.position, goal.heading});
  if (stops.empty()) {
    // Between a goal reached and the next update, it is enough to fly on.
    if (flight_.maps_updated) flight_.navigator.hold();
    return;
  }
  flight_.navigator.go_through(stops);
  enhance();
  watch_progress();
}

}  // namespace myotis
