#pragma once

#include <optional>
#include <string>

#include "myotis/comms/command.h"
#include "myotis/mission/avoidance.h"
#include "myotis/mission/backtracking.h"
#include "myotis/mission/go_to_position.h"
#include "myotis/mission/landing_approach.h"
#include "myotis/mission/motion_order.h"
#include "myotis/mission/progress.h"
#include "myotis/mission/returning.h"
#include "myotis/planning/navigator.h"

namespace myotis {

/// What the mission is told at each step, besides the world model.
struct Observation {
  Time now;
  ControlStatus control;
  Health health;
  TeamNews team;
  /// Whether the SphereMap and FacetMap were updated in this step.
  bool maps_updated = false;
};

/// The state machine that decides which behaviour flies the UAV.
class Mission {
 public:
  /// All four must outlive it.
  Mission(const UavConfig& config, const Platform& platform, const WorldModel& world, EventLog& log);

  /// Call once the world model is up to date, in each step.
  void observe(Observation observation);
  void hear(const std::map<NodeId, Beacon>& beacons) { avoidance_.hear(beacons); }
  /// Plans the way home again, if that is due.
  void plan_home();
  void watch_traffic();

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
  const Avoidance& avoidance() const { return avoidance_; }
  const WayHome& way_home() const { return homing_.way(); }
  std::vector<Vec3> intention(const Vec3& position, double distance_m) const {
    return navigator_.intention(position, distance_m);
  }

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

  Situation situation() const;
  /// Gives the behaviour a step, and the navigator its goal.
  Outcome run(Behaviour& behaviour);
  Outcome apply(const Decision& decision);
  void hold() { apply({MotionGoal::hold()}); }

  const UavConfig& config_;
  const Platform& platform_;
  const WorldModel& world_;
  EventLog& log_;
  Observation seen_;
  KeepOuts keep_outs_;
  Navigator navigator_;
  Avoidance avoidance_;
  Homing homing_;
  Progress progress_;
  Traffic traffic_;
  std::vector<Vec3> intention_;
  /// Since when the UAV has been waiting for something that moves.
  std::optional<Time> in_traffic_since_;
  std::optional<KeepOuts::Handle> gate_;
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
  bool held_by_base_ = config_.settings.mission.await_base_approval;
  Recall recall_ = Recall::kNothingLeft;
  Time last_goal_;
  /// When the take-off's or landing's trajectory ends.
  Time manoeuvre_end_;
  std::optional<Cylinder> staging_area_;
  /// A failed sensor leaves only until then to find a landing spot.
  std::optional<Time> land_by_;
};

}  // namespace myotis
