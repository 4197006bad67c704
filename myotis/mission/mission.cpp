#include "myotis/mission/mission.h"

#include <fmt/format.h>

#include "myotis/planning/vertical_flight.h"

namespace myotis {
namespace {

/// The odometry learns the IMU's biases while the UAV stands.
constexpr Duration kLeastHealthCheck = std::chrono::milliseconds(1500);
constexpr double kTakeoffSeparationM = 3.5;
/// So long without a goal means that none is left; a map that has only begun gets longer.
constexpr Duration kGoallessLimit = std::chrono::seconds(4);
constexpr Duration kManoeuvreDelay = std::chrono::milliseconds(100);
/// The last part of a landing is slow, in case the floor is higher than the map has it.
constexpr double kSlowLandingM = 0.9;

}  // namespace

MissionState Mission::state() const {
  const bool yielding =
      is_navigating() && state_ != MissionState::kBacktracking && flight_.avoidance.yielding_to() != kBaseId;
  return yielding ? MissionState::kAvoidingCollision : state_;
}

void Mission::enter(MissionState state, const std::string& reason) {
  if (state_ == MissionState::kReturning) returning_.end();
  if (state != MissionState::kExploring) flight_.navigator.set_bias({});
  state_ = state;
  since_ = last_goal_ = flight_.now;
  flight_.navigator.forgive_stall();
  flight_.log.add(UavEvent::Kind::kState,
                  reason.empty() ? std::string(name_of(state)) : fmt::format("{}: {}", name_of(state), reason));
}

void Mission::recall(Recall why, const std::string& reason) {
  recall_ = why;
  set_gate_closed(false);
  flight_.homing.update(flight_.now, flight_.control.state.position);
  enter(MissionState::kReturning, reason);
}

void Mission::approach_landing(const std::optional<Vec3>& pad, const std::string& reason) {
  approach_.emplace(flight_, pad);
  flight_.navigator.hold();
  enter(MissionState::kFlyingToLandingSpot, reason);
}

void Mission::backtrack() {
  interrupted_ = state_;
  enter(MissionState::kBacktracking);
  backtracking_.emplace(flight_);
}

void Mission::set_gate_closed(bool closed) {
  if (!staging_area_) return;
  flight_.world.spheres.unblock({staging_area_->centre, 0, 0});
  if (closed) flight_.world.spheres.block(*staging_area_);
  flight_.homing.set_gate(closed ? flight_.config.gate : std::nullopt);
}

std::optional<MotionOrder> Mission::prepare() {
  if (since_ == Time()) since_ = flight_.now;
  if (!flight_.health.ready()) {
    if (state_ != MissionState::kCheckingHealth) enter(MissionState::kCheckingHealth, "a sensor has failed");
    since_ = flight_.now;
  } else if (state_ == MissionState::kCheckingHealth) {
    if (flight_.now - since_ >= kLeastHealthCheck) enter(MissionState::kWaitingForApproval);
  } else if (!approved_ || held_by_base_) {
    if (state_ == MissionState::kReadyForTakeoff) enter(MissionState::kWaitingForApproval, "approval withdrawn");
  } else if (state_ == MissionState::kWaitingForApproval) {
    enter(MissionState::kReadyForTakeoff);
  } else if (seconds(flight_.now - since_) >= flight_.config.settings.mission.takeoff_delay_s) {
    const VehicleState& state = flight_.control.state;
    if (flight_.avoidance.is_crowded(flight_.now, state.position, kTakeoffSeparationM)) return std::nullopt;
    if (flight_.health.flight_time_left_s(flight_.now) < flight_.config.settings.mission.return_reserve_s) {
      enter(MissionState::kFinished, "too little time left to fly");
      return std::nullopt;
    }
    const double height_m = flight_.world.hover_over(flight_.homing.pad()).z() - state.position.z();
    auto climb = std::make_shared<const Trajectory>(
        takeoff_trajectory(flight_.now + kManoeuvreDelay, {.position = state.position, .heading = state.heading()},
                           height_m, flight_.config.settings.limits));
    manoeuvre_end_ = climb->end();
    enter(MissionState::kTakingOff);
    return MotionOrder{MotionOrder::Kind::kTakeOff, climb};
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
  searching_.fly();
  // A teammate in the way may hide all that is left to see.
  if (searching_.has_goal() || flight_.avoidance.yielding_to() != kBaseId) last_goal_ = flight_.now;
  if (flight_.now - last_goal_ > kGoallessLimit) recall(Recall::kNothingLeft, "no goal within reach");
}

void Mission::fly_home() {
  if (recall_ == Recall::kNothingLeft && !returning_.is_seeking() && searching_.has_goal()) {
    set_gate_closed(true);
    enter(MissionState::kExploring, "a goal is within reach again");
    return;
  }
  const Homing& homing = flight_.homing;
  const bool at_pad =
      (homing.pad() - flight_.control.state.position).norm() < 4.5 && !homing.aims_for_return_position();
  switch (returning_.fly()) {
    case Returning::Progress::kArrived:
      approach_landing(at_pad ? std::optional(homing.pad()) : std::nullopt);
      break;
    case Returning::Progress::kHeldByFog:
      backtrack();
      break;
    case Returning::Progress::kCutOff:
      approach_landing(std::nullopt, "there is no way home");
      break;
    case Returning::Progress::kUnderWay:
      break;
  }
}

void Mission::behave() {
  switch (state_) {
    case MissionState::kFlyingThroughGate:
      if (go_to_->fly()) {
        const Vec3 start = flight_.config.T_world_start.translation();
        const double radius_m = (flight_.control.state.position - start).head<2>().norm() - 1.5;
        if (radius_m > 0) staging_area_ = Cylinder{start, radius_m, 8};
        set_gate_closed(true);
        enter(MissionState::kExploring, "the gate is closed");
      }
      break;
    case MissionState::kExploring:
      explore();
      break;
    case MissionState::kFlyingToPosition:
      if (go_to_->fly()) enter(MissionState::kStopped, "as near to the position as it can get");
      break;
    case MissionState::kBacktracking:
      if (backtracking_->fly()) {
        flight_.navigator.hold();
        flight_.homing.expire();
        const bool trapped = flight_.world.lidar_in_fog;
        enter(trapped ? MissionState::kLanding : interrupted_,
              trapped ? "there is no way out of the fog" : "out of the fog");
      }
      break;
    case MissionState::kReturning:
      fly_home();
      break;
    case MissionState::kFlyingToLandingSpot:
      if (approach_->fly()) enter(MissionState::kLanding);
      break;
    default:
      flight_.navigator.hold();
  }
}

std::optional<MotionOrder> Mission::land() {
  if (flight_.control.landed) enter(MissionState::kFinished);
  if (flight_.control.landed || (flight_.now > since_ && flight_.now < manoeuvre_end_)) return std::nullopt;
  const Time start_time = flight_.now + kManoeuvreDelay;
  const Reference start = flight_.control.prediction.at(start_time);
  const double free_height_m = flight_.world.free_height_m(start.position);
  const double clear_drop_m = std::max(free_height_m - kSlowLandingM, 0.0);
  auto descent = std::make_shared<const Trajectory>(
      landing_trajectory(start_time, start, clear_drop_m, flight_.config.settings.limits));
  manoeuvre_end_ = descent->end();
  const std::optional<LandingSpot> below = flight_.floor_below();
  const double floor_z = below ? below->position.z() : start.position.z() - free_height_m;
  return MotionOrder{MotionOrder::Kind::kLand, descent, floor_z + flight_.config.rig.airframe.rest_height_m};
}

void Mission::follow_failsafe() {
  const std::string reason(flight_.control.failsafe.reason);
  if (flight_.control.landed) {
    enter(MissionState::kFinished, state_ == MissionState::kLanding ? "" : reason);
  } else if (state_ != MissionState::kLanding) {
    enter(MissionState::kLanding, reason);
  }
}

std::optional<MotionOrder> Mission::step() {
  if (flight_.control.failsafe.kind >= Failsafe::Kind::kLand) {
    follow_failsafe();
    return std::nullopt;
  }
  if (state_ < MissionState::kTakingOff) return prepare();
  if (state_ == MissionState::kTakingOff && flight_.now >= manoeuvre_end_) {
    if (flight_.config.gate) go_to_.emplace(flight_, *flight_.config.gate);
    enter(flight_.config.gate ? MissionState::kFlyingThroughGate : MissionState::kExploring);
  }
  if (is_navigating()) supervise();
  if (is_navigating()) {
    searching_.think(search_scope());
    // Without its LiDAR it stands still, in the hope that the silence is short.
    if ((flight_.health.faults() & kLidarFault) != 0 && !land_by_) {
      flight_.navigator.hold();
    } else {
      behave();
    }
  }
  if (state_ == MissionState::kLanding) return land();
  if (!is_navigating()) return std::nullopt;
  auto trajectory = flight_.navigator.step(flight_.now, flight_.control.prediction, flight_.traffic);
  return trajectory ? std::optional(MotionOrder{MotionOrder::Kind::kFly, trajectory}) : std::nullopt;
}

}  // namespace myotis
