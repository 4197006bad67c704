#include "myotis/mission/mission.h"

#include <utility>

#include "myotis/mission/backtracking.h"
#include "myotis/mission/go_to_position.h"
#include "myotis/mission/landing_approach.h"

namespace myotis {

Mission::Mission(const UavConfig& config, const Platform& platform, const WorldModel& world, EventLog& log)
    : config_(config),
      platform_(platform),
      world_(world),
      log_(log),
      navigator_(config.settings.planner, config.settings.limits, config.rig.airframe.radius_m, world.spheres),
      avoidance_(config.id, config.rig.airframe.radius_m),
      homing_(config, platform, world, travel_keep_outs_),
      preflight_(config.settings.mission, log),
      supervisor_(config.gate.has_value()),
      searching_(config, world.search_maps(search_keep_outs_)) {}

Situation Mission::situation() const {
  return {seen_.now,           config_,    platform_,         world_,      seen_.control,
          seen_.health,        seen_.team, traffic_,          keep_outs(), homing_.way(),
          navigator_.status(), intention_, seen_.maps_updated};
}

MissionState Mission::state() const {
  if (phase_ == Phase::kOnTheGround) return preflight_.state();
  if (phase_ == Phase::kDown) return MissionState::kFinished;
  const bool yielding = is_navigating() && mode() != Mode::kLeaveFog && traffic_.giving_way;
  return yielding ? MissionState::kAvoidingCollision : wire_state_of(mode());
}

std::optional<Vec3> Mission::goal() const {
  if (!is_airborne()) return std::nullopt;
  if (mode() == Mode::kGoTo || mode() == Mode::kStop) return position_;
  if (state() != MissionState::kExploring || searching_.goal() == nullptr) return std::nullopt;
  return searching_.goal()->position;
}

void Mission::follow(const AnchorMoves& moves) {
  keep_outs_.follow(moves);
  homing_.follow(moves);
  recovery_.follow(moves);
  searching_.follow(moves);
  if (returning_) returning_->follow(moves);
  if (passing_) passing_->follow(moves);
  if (position_) moves.apply(*position_, kWorldAnchor);
  if (!moves.anchors.empty()) navigator_.reroute();
}

std::optional<MotionOrder> Mission::step(Observation observation) {
  seen_ = std::move(observation);
  if (phase_ == Phase::kDown) return std::nullopt;
  if (seen_.control.failsafe.kind >= Failsafe::Kind::kLand || seen_.control.landed) {
    follow_failsafe();
    return std::nullopt;
  }
  if (phase_ == Phase::kOnTheGround) return prepare();

  take_stock();
  if (mode() == Mode::kClimb && seen_.now >= manoeuvre_end_) supervisor_.note(Mode::kClimb, Outcome::kSucceeded);
  const Directive directive = supervisor_.decide(seen_.now, alarms_in(situation()));
  const bool paused = directive.mode == Mode::kPause && is_navigating();
  if (!paused && directive != directive_) enter(directive);
  if (!paused) last_outcome_.clear();
  if (mode() == Mode::kClimb) return climb();
  if (mode() == Mode::kDescend) return descend();

  think();
  if (paused || behaviour_ == nullptr) {
    navigator_.follow(MotionGoal::hold());
    progress_.update(situation());
  } else {
    behave();
  }
  auto trajectory = navigator_.step(seen_.now, seen_.control.prediction, traffic_, keep_outs());
  return trajectory ? std::optional(MotionOrder{MotionOrder::Kind::kFly, trajectory}) : std::nullopt;
}

std::optional<MotionOrder> Mission::prepare() {
  const double separation_m = config_.settings.mission.takeoff_separation_m;
  preflight_.step(seen_.now, seen_.health,
                  avoidance_.is_crowded(seen_.now, seen_.control.state.position, separation_m));
  if (preflight_.state() == MissionState::kFinished) phase_ = Phase::kDown;
  if (preflight_.state() != MissionState::kTakingOff) return std::nullopt;
  phase_ = Phase::kInTheAir;
  MotionOrder order = platform_.take_off(seen_.now, world_, seen_.control, homing_.way().pad);
  manoeuvre_end_ = order.trajectory->end();
  return order;
}

void Mission::follow_failsafe() {
  const std::string_view reason = seen_.control.failsafe.reason;
  const bool descending = is_airborne() && mode() == Mode::kDescend;
  if (seen_.control.landed) {
    phase_ = Phase::kDown;
    log_.add(MissionState::kFinished, descending ? "" : reason);
  } else if (!descending) {
    phase_ = Phase::kInTheAir;
    enter({Mode::kDescend, reason});
  }
}

void Mission::take_stock() {
  const Vec3& position = seen_.control.state.position;
  keep_outs_.expire(seen_.now);
  fog_keep_outs_.update(world_.fog, keep_outs_);
  travel_keep_outs_ = keep_outs_;
  travel_keep_outs_.remove_all_of(KeepOut::Owner::kGate);
  travel_keep_outs_.remove_all_of(KeepOut::Owner::kDeadEnd);
  search_keep_outs_ = returning_ && returning_->is_seeking() ? travel_keep_outs_ : keep_outs_;

  intention_ = navigator_.intention(position, Avoidance::kIntentionM);
  // Fog passes for movers, and must not hold back a UAV that is getting out of it.
  traffic_ = avoidance_.traffic(seen_.now, intention_, mode() == Mode::kLeaveFog ? MoverTracker() : world_.movers);
  for (const int patch : world_.fog.within(position, config_.settings.planner.carrot_m))
    traffic_.cautions.emplace_back(world_.fog.patches()[patch].position);
  avoidance_.note_cornered(seen_.now, navigator_.status().path.cornered);
  if (!is_navigating()) return;

  if (config_.return_to == ReturnTo::kNetwork) {
    homing_.note_link(seen_.now, seen_.team.lasting_link, world_.floor_below(seen_.now));
  }
  if (returning_) homing_.check_contact(seen_.now, position, seen_.team.lasting_link);
  if (returning_ && homing_.way().has_route && navigator_.status().lacks_route) homing_.expire();
  homing_.update(seen_.now, position);
  if (returning_ && !homing_.way().has_route && keep_outs_.remove_all_of(KeepOut::Owner::kFog)) {
    log_.add(UavEvent::Kind::kHazard, "fog lies on the only way home");
    homing_.expire();
    take_stock();
  }
}

void Mission::enter(const Directive& directive) {
  const Mode before = std::exchange(directive_, directive).mode;
  if (before == mode() && mode() == Mode::kDescend) return;
  log_.add(wire_state_of(mode()), directive.reason.empty() ? last_outcome_ : directive.reason);
  if (before == mode()) return;

  returning_.reset();
  passing_.reset();
  manoeuvre_end_.reset();
  if (mode() == Mode::kPassGate)
    passing_ = std::make_unique<GoToPosition>(world_.anchoring.T_odom_world() * *config_.gate);
  if (mode() == Mode::kGoTo) passing_ = std::make_unique<GoToPosition>(*position_);
  if (mode() == Mode::kLeaveFog) passing_ = std::make_unique<Backtracking>();
  if (mode() == Mode::kFindSpot) passing_ = std::make_unique<LandingApproach>();
  behaviour_ = mode() == Mode::kExplore ? &searching_ : passing_.get();
  // A detour made for one purpose must not close the way for another.
  if (mode() != Mode::kLeaveFog && before != Mode::kLeaveFog) keep_outs_.remove_all_of(KeepOut::Owner::kDetour);
  if (mode() == Mode::kReturn || mode() == Mode::kCarryNews) {
    behaviour_ = &returning_.emplace(searching_);
    homing_.expire();
  }
  navigator_.follow(MotionGoal::hold());
  progress_.restart(seen_.now, seen_.control.state.position);
  take_stock();
}

std::optional<MotionOrder> Mission::climb() {
  if (manoeuvre_end_) return std::nullopt;
  MotionOrder order = platform_.go_around(seen_.now, world_, seen_.control);
  manoeuvre_end_ = order.trajectory->end();
  return order;
}

std::optional<MotionOrder> Mission::descend() {
  if (seen_.now < manoeuvre_end_) return std::nullopt;
  MotionOrder order = platform_.land(seen_.now, world_, seen_.control);
  manoeuvre_end_ = order.trajectory->end();
  return order;
}

void Mission::think() {
  const bool seeking = returning_ && returning_->is_seeking();
  const bool may_resume = returning_ && !seeking && supervisor_.would_search_again() && !is_behind_gate();
  Searching::Scope scope = seeking ? Searching::Scope::kWayHome : Searching::Scope::kNone;
  if (mode() == Mode::kExplore || may_resume) scope = Searching::Scope::kWithinBattery;
  log_.add(searching_.think(situation(), scope));
  if (may_resume && seen_.maps_updated && searching_.take_fresh_goal(config_.settings.search)) {
    supervisor_.search_again();
    last_outcome_ = "a goal is within reach again";
  }
}

void Mission::behave() {
  const std::optional<StallCause> stall = progress_.update(situation());
  const Decision decision = stall ? recover(*stall) : behaviour_->step(situation());
  navigator_.follow(decision.goal);
  log_.add(decision.events);
  for (const KeepOut& keep_out : decision.keep_outs) keep_out_of(keep_out);
  if (decision.enters_fog) keep_outs_.remove_all_of(KeepOut::Owner::kFog);
  if (!decision.keep_outs.empty()) homing_.expire();
  if (decision.outcome != Outcome::kRunning) conclude(decision);
}

Decision Mission::recover(StallCause cause) {
  const Situation present = situation();
  const Cylinder passage = passage_ahead(present);
  if (cause == StallCause::kCircling) log_.add(UavEvent::Kind::kHazard, "going in circles");
  switch (recovery_.answer(cause, mode(), present)) {
    case Remedy::kDetour:
      log_.add(UavEvent::Kind::kHazard, passage.centre, "cannot get through here; looking for another way");
      return {.goal = MotionGoal::hold(),
              .keep_outs = {
                  {KeepOut::Owner::kDetour, passage, seen_.now + duration_of(config_.settings.mission.detour_s)}}};
    case Remedy::kCrossFog:
      log_.add(UavEvent::Kind::kHazard, "fog lies on the only way home");
      supervisor_.cross_fog();
      return {MotionGoal::hold()};
    case Remedy::kClosePassage:
      log_.add(UavEvent::Kind::kHazard, passage.centre, "cannot get through here; the search stays out");
      keep_out_of({KeepOut::Owner::kDeadEnd, passage});
      break;
    case Remedy::kGiveUp:
      break;
  }
  return behaviour_->give_up(present);
}

void Mission::conclude(const Decision& decision) {
  supervisor_.note(mode(), decision.outcome);
  last_outcome_ = mode() == Mode::kCarryNews ? "the base cannot be reached" : decision.reason;
  if (mode() == Mode::kGoTo && decision.outcome == Outcome::kSucceeded) position_.reset();
  if (mode() == Mode::kPassGate) close_gate();
}

void Mission::keep_out_of(KeepOut keep_out) {
  keep_out.anchor = world_.dense.anchor_at(keep_out.area.centre);
  keep_outs_.add(keep_out);
}

void Mission::close_gate() {
  constexpr double kBehindGateM = 1.5;
  constexpr double kStagingAreaHeightM = 8;
  const Vec3 start = homing_.way().pad + config_.rig.airframe.rest_height_m * Vec3::UnitZ();
  const double radius_m = (seen_.control.state.position - start).head<2>().norm() - kBehindGateM;
  keep_outs_.remove_all_of(KeepOut::Owner::kGate);
  if (radius_m > 0) {
    keep_outs_.add({.owner = KeepOut::Owner::kGate,
                    .area = {start, radius_m, kStagingAreaHeightM},
                    .anchor = WayHome::kPadAnchor});
  }
  last_outcome_ = "the gate is closed";
}

bool Mission::is_behind_gate() const {
  return keep_outs_.contains(seen_.control.state.position, KeepOut::Owner::kGate);
}

}  // namespace myotis
