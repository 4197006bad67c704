#pragma once

#include <optional>
#include <string>

#include "myotis/mission/backtracking.h"
#include "myotis/mission/go_to_position.h"
#include "myotis/mission/landing_approach.h"
#include "myotis/mission/motion_order.h"
#include "myotis/mission/returning.h"

namespace myotis {

/// The state machine that decides which behaviour flies the UAV.
class Mission {
 public:
  explicit Mission(FlightContext& flight) : flight_(flight), searching_(flight), returning_(flight, searching_) {}

  void set_approval(bool approved) { approved_ = approved; }
  /// Obeys or refuses an operator's command.
  Acknowledgement command(const Command& command);
  /// Call at 10 Hz.
  std::optional<MotionOrder> step();

  MissionState state() const;
  bool is_airborne() const { return state_ >= MissionState::kTakingOff && state_ != MissionState::kFinished; }
  /// Whether the navigator is flying it, as opposed to standing, taking off or landing.
  bool is_navigating() const { return state_ > MissionState::kTakingOff && state_ < MissionState::kLanding; }
  const Searching& searching() const { return searching_; }

 private:
  /// Why it is returning; only the last two can be undone.
  enum class Recall { kBattery, kFault, kCommand, kNothingLeft };

  void enter(MissionState state, const std::string& reason = {});
  void recall(Recall why, const std::string& reason);
  void approach_landing(const std::optional<Vec3>& pad, const std::string& reason = {});
  void backtrack();
  void set_gate_closed(bool closed);

  std::optional<MotionOrder> prepare();
  void supervise();
  void supervise_sensors();
  void behave();
  Searching::Scope search_scope() const;
  void explore();
  void fly_home();
  std::optional<MotionOrder> land();
  void follow_failsafe();
  std::optional<std::string> refusal(const Command& command) const;

  FlightContext& flight_;
  Searching searching_;
  Returning returning_;
  std::optional<GoToPosition> go_to_;
  std::optional<LandingApproach> approach_;
  std::optional<Backtracking> backtracking_;

  MissionState state_ = MissionState::kCheckingHealth;
  /// To go back to after backtracking.
  MissionState interrupted_ = MissionState::kExploring;
  Time since_;
  bool approved_ = false;
  bool held_by_base_ = flight_.config.settings.mission.await_base_approval;
  Recall recall_ = Recall::kNothingLeft;
  Time last_goal_;
  /// When the take-off's or landing's trajectory ends.
  Time manoeuvre_end_;
  std::optional<Cylinder> staging_area_;
  /// A failed sensor leaves only until then to find a landing spot.
  std::optional<Time> land_by_;
};

}  // namespace myotis
