#include "myotis/mission/mission.h"

#include <fmt/format.h>

#include "myotis/planning/polyline.h"

namespace myotis {
namespace {

/// The odometry learns the IMU's biases while the UAV stands.
constexpr Duration kLeastHealthCheck = std::chrono::milliseconds(1500);
constexpr double kTakeoffSeparationM = 3.5;
/// So long without a goal means that none is left; a map that has only begun gets longer.
constexpr Duration kGoallessLimit = std::chrono::seconds(4);
constexpr double kIntentionM = 12;
/// Waiting for traffic is not being stuck, up to a point.
constexpr Duration kTrafficPatience = std::chrono::seconds(60);

}  // namespace

Mission::Mission(const UavConfig& config, const Platform& platform, const WorldModel& world, EventLog& log)
    : config_(config),
      platform_(platform),
      world_(world),
      log_(log),
      navigator_(config.settings.planner, config.settings.limits, config.rig.airframe.radius_m, world.spheres),
      avoidance_(config.id),
      homing_(config, platform, world, keep_outs_),
      searching_(config, world.search_maps(keep_outs_)),
      returning_(searching_) {}

Situation Mission::situation() const {
  return {seen_.now,           config_,    platform_,         world_,     seen_.control,
          seen_.health,        seen_.team, traffic_,          keep_outs_, homing_.way(),
          navigator_.status(), intention_, seen_.maps_updated};
}

void Mission::observe(Observation observation) {
  seen_ = std::move(observation);
  if (seen_.maps_updated) keep_outs_.expire(seen_.now);
}

void Mission::plan_home() {
  if (!is_navigating()) return;
  if (config_.return_to == ReturnTo::kNetwork) {
    homing_.note_link(seen_.now, seen_.team.lasting_link, world_.safe_spot_below(seen_.now));
  }
  homing_.update(seen_.now, seen_.control.state.position);
}

void Mission::watch_traffic() {
  const Vec3& position = seen_.control.state.position;
  intention_ = navigator_.intention(position, kIntentionM);
  traffic_ = avoidance_.traffic(seen_.now, intention_, world_.movers);
  avoidance_.note_cornered(seen_.now, navigator_.status().path.cornered);
  if (clearance_from(traffic_.lanes, position) > 3 && avoidance_.nearest_flying_m(seen_.now, position) > 5) {
    in_traffic_since_.reset();
    return;
  }
  if (!in_traffic_since_) in_traffic_since_ = seen_.now;
  if (seen_.now - *in_traffic_since_ < kTrafficPatience) progress_.restart();
}

Outcome Mission::apply(const Decision& decision) {
  navigator_.follow(decision.goal);
  progress_.note_aim(navigator_.status());
  log_.add(decision.events);
  for (const KeepOut& keep_out : decision.keep_outs) keep_outs_.add(keep_out);
  if (decision.block_passage) {
    constexpr Duration kBlockFor = std::chrono::seconds(90);
    const Cylinder passage{point_along(navigator_.intention(seen_.control.state.position, 4), 2), 1.4, 2.8};
    keep_outs_.add({KeepOut::Owner::kRecovery, passage, seen_.now + kBlockFor});
    log_.add(UavEvent::Kind::kHazard, passage.centre, "cannot get through here; looking for another way");
    homing_.expire();
  }
  if (decision.block_passage || decision.restart_progress) progress_.restart();
  return decision.outcome;
}

Outcome Mission::run(Behaviour& behaviour) {
  const Outcome outcome = apply(behaviour.step(situation()));
  return outcome == Outcome::kRunning ? apply(behaviour.review(situation(), progress_.stalled_s())) : outcome;
}

MissionState Mission::state() const {
  const bool yielding = is_navigating() && state_ != MissionState::kBacktracking && avoidance_.yielding_to() != kBaseId;
  return yielding ? MissionState::kAvoidingCollision : state_;
}

void Mission::enter(MissionState state, const std::string& reason) {
  if (state_ == MissionState::kReturning) returning_.end();
  if (state != MissionState::kExploring) searching_.forget_bias();
  state_ = state;
  since_ = last_goal_ = seen_.now;
  progress_.restart();
  log_.add(UavEvent::Kind::kState,
           reason.empty() ? std::string(name_of(state)) : fmt::format("{}: {}", name_of(state), reason));
}

void Mission::recall(Recall why, const std::string& reason) {
  recall_ = why;
  set_gate_closed(false);
  homing_.update(seen_.now, seen_.control.state.position);
  enter(MissionState::kReturning, reason);
}

void Mission::approach_landing(const std::optional<Vec3>& pad, const std::string& reason) {
  approach_.emplace(pad);
  hold();
  enter(MissionState::kFlyingToLandingSpot, reason);
}

void Mission::backtrack() {
  interrupted_ = state_;
  enter(MissionState::kBacktracking);
  backtracking_.emplace(seen_.control.state.position);
  log_.add(UavEvent::Kind::kHazard, world_.lidar_in_fog ? "in fog" : "fog lies on the only way home");
  hold();
}

void Mission::set_gate_closed(bool closed) {
  if (!staging_area_) return;
  if (gate_) keep_outs_.remove(*gate_);
  if (closed) gate_ = keep_outs_.add({KeepOut::Owner::kGate, *staging_area_});
  homing_.set_gate(closed ? config_.gate : std::nullopt);
}

std::optional<MotionOrder> Mission::prepare() {
  if (since_ == Time()) since_ = seen_.now;
  if (!seen_.health.ready) {
    if (state_ != MissionState::kCheckingHealth) enter(MissionState::kCheckingHealth, "a sensor has failed");
    since_ = seen_.now;
  } else if (state_ == MissionState::kCheckingHealth) {
    if (seen_.now - since_ >= kLeastHealthCheck) enter(MissionState::kWaitingForApproval);
  } else if (!approved_ || held_by_base_) {
    if (state_ == MissionState::kReadyForTakeoff) enter(MissionState::kWaitingForApproval, "approval withdrawn");
  } else if (state_ == MissionState::kWaitingForApproval) {
    enter(MissionState::kReadyForTakeoff);
  } else if (seconds(seen_.now - since_) >= config_.settings.mission.takeoff_delay_s) {
    const VehicleState& state = seen_.control.state;
    if (avoidance_.is_crowded(seen_.now, state.position, kTakeoffSeparationM)) return std::nullopt;
    if (seen_.health.time_left_s < config_.settings.mission.return_reserve_s) {
      enter(MissionState::kFinished, "too little time left to fly");
      return std::nullopt;
    }
    MotionOrder climb = platform_.take_off(seen_.now, world_, seen_.control, homing_.way().pad);
    manoeuvre_end_ = climb.trajectory->end();
    enter(MissionState::kTakingOff);
    return climb;
  }
  return std::nullopt;
}

Searching::Scope Mission::search_scope() const {
  if (returning_.is_seeking()) return Searching::Scope::kAny;
  const bool may_search =
      state_ == MissionState::kExploring || (state_ == MissionState::kReturning && recall_ == Recall::kNothingLeft);
  return may_search ? Searching::Scope::kWithinBattery : Searching::Scope::kNone;
}

void Mission::explore() {
  run(searching_);
  // A teammate in the way may hide all that is left to see.
  if (searching_.has_goal() || avoidance_.yielding_to() != kBaseId) last_goal_ = seen_.now;
  if (seen_.now - last_goal_ > kGoallessLimit) recall(Recall::kNothingLeft, "no goal within reach");
}

void Mission::fly_home() {
  if (recall_ == Recall::kNothingLeft && !returning_.is_seeking() && searching_.has_goal()) {
    set_gate_closed(true);
    enter(MissionState::kExploring, "a goal is within reach again");
    return;
  }
  const WayHome& home = homing_.way();
  const bool at_pad =
      (home.pad - seen_.control.state.position).norm() < 4.5 && home.aim != WayHome::Aim::kReturnPosition;
  homing_.check_contact(seen_.now, seen_.control.state.position, seen_.team.lasting_link);
  const Outcome outcome = run(returning_);
  if (outcome == Outcome::kRunning && home.has_route && navigator_.status().lacks_route) homing_.expire();
  switch (outcome) {
    case Outcome::kSucceeded:
      approach_landing(at_pad ? std::optional(home.pad) : std::nullopt);
      break;
    case Outcome::kHeldByFog:
      backtrack();
      break;
    case Outcome::kFailed:
      approach_landing(std::nullopt, "there is no way home");
      break;
    case Outcome::kRunning:
      break;
  }
}

void Mission::behave() {
  switch (state_) {
    case MissionState::kFlyingThroughGate:
      if (run(*go_to_) != Outcome::kRunning) {
        const Vec3 start = config_.T_world_start.translation();
        const double radius_m = (seen_.control.state.position - start).head<2>().norm() - 1.5;
        if (radius_m > 0) staging_area_ = Cylinder{start, radius_m, 8};
        set_gate_closed(true);
        enter(MissionState::kExploring, "the gate is closed");
      }
      break;
    case MissionState::kExploring:
      explore();
      break;
    case MissionState::kFlyingToPosition:
      if (run(*go_to_) != Outcome::kRunning) enter(MissionState::kStopped, "as near to the position as it can get");
      break;
    case MissionState::kBacktracking:
      if (run(*backtracking_) != Outcome::kRunning) {
        hold();
        homing_.expire();
        const bool trapped = world_.lidar_in_fog;
        enter(trapped ? MissionState::kLanding : interrupted_,
              trapped ? "there is no way out of the fog" : "out of the fog");
      }
      break;
    case MissionState::kReturning:
      fly_home();
      break;
    case MissionState::kFlyingToLandingSpot:
      if (run(*approach_) != Outcome::kRunning) enter(MissionState::kLanding);
      break;
    default:
      hold();
  }
}

std::optional<MotionOrder> Mission::land() {
  if (seen_.control.landed) enter(MissionState::kFinished);
  if (seen_.control.landed || (seen_.now > since_ && seen_.now < manoeuvre_end_)) return std::nullopt;
  MotionOrder descent = platform_.land(seen_.now, world_, seen_.control);
  manoeuvre_end_ = descent.trajectory->end();
  return descent;
}

void Mission::follow_failsafe() {
  const std::string reason(seen_.control.failsafe.reason);
  if (seen_.control.landed) {
    enter(MissionState::kFinished, state_ == MissionState::kLanding ? "" : reason);
  } else if (state_ != MissionState::kLanding) {
    enter(MissionState::kLanding, reason);
  }
}

std::optional<MotionOrder> Mission::step() {
  if (seen_.control.failsafe.kind >= Failsafe::Kind::kLand) {
    follow_failsafe();
    return std::nullopt;
  }
  if (state_ < MissionState::kTakingOff) return prepare();
  if (state_ == MissionState::kTakingOff && seen_.now >= manoeuvre_end_) {
    if (config_.gate) go_to_.emplace(*config_.gate);
    enter(config_.gate ? MissionState::kFlyingThroughGate : MissionState::kExploring);
  }
  if (is_navigating()) supervise();
  if (is_navigating()) {
    log_.add(searching_.think(situation(), search_scope()));
    // Without its LiDAR it stands still, in the hope that the silence is short.
    if ((seen_.health.faults & kLidarFault) != 0 && !land_by_) {
      hold();
    } else {
      behave();
    }
  }
  if (state_ == MissionState::kLanding) return land();
  if (!is_navigating()) return std::nullopt;
  auto trajectory = navigator_.step(seen_.now, seen_.control.prediction, traffic_, keep_outs_);
  progress_.update(seen_.now, navigator_.status());
  return trajectory ? std::optional(MotionOrder{MotionOrder::Kind::kFly, trajectory}) : std::nullopt;
}

}  // namespace myotis
