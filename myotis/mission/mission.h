#pragma once

#include <memory>
#include <optional>
#include <string>

#include "myotis/mission/avoidance.h"
#include "myotis/mission/fog_keep_outs.h"
#include "myotis/mission/preflight.h"
#include "myotis/mission/recovery.h"
#include "myotis/mission/returning.h"
#include "myotis/mission/searching.h"
#include "myotis/mission/supervisor.h"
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

/// Joins the mission's parts: the supervisor picks a behaviour, the behaviour a goal, and the navigator a trajectory.
/// It works in `odom`.
class Mission {
 public:
  /// All four must outlive it.
  Mission(const UavConfig& config, const Platform& platform, const WorldModel& world, EventLog& log);

  void hear(const std::map<NodeId, Beacon>& beacons) { avoidance_.hear(beacons); }
  void see_teammates(Time time) { avoidance_.see(time, world_.teammates_seen); }
  void set_approval(bool approved) { preflight_.set_approval(approved); }
  /// Obeys or refuses an operator's command, which is in the world frame.
  Acknowledgement command(const Command& command);
  /// Moves the places that it keeps, as the world model has moved its own.
  void follow(const AnchorMoves& moves);
  /// Call at 10 Hz.
  std::optional<MotionOrder> step(Observation observation);

  MissionState state() const;
  bool is_airborne() const { return phase_ == Phase::kInTheAir; }
  /// Whether the navigator is flying it, as opposed to standing, taking off or landing.
  bool is_navigating() const { return is_airborne() && mode() != Mode::kClimb && mode() != Mode::kDescend; }
  /// The search's goal; or the operator's position, for as long as it has not got there.
  std::optional<Vec3> goal() const;
  /// The way that it would take if nothing were in it, beginning at `position`.
  std::vector<Vec3> intention(const Vec3& position, double distance_m) const {
    return navigator_.intention(position, distance_m);
  }
  const Searching& searching() const { return searching_; }
  const Avoidance& avoidance() const { return avoidance_; }
  const WayHome& way_home() const { return homing_.way(); }

 private:
  enum class Phase { kOnTheGround, kInTheAir, kDown };

  Mode mode() const { return directive_.mode; }
  Situation situation() const;
  const KeepOuts& keep_outs() const { return mode() == Mode::kExplore ? search_keep_outs_ : travel_keep_outs_; }

  std::optional<MotionOrder> prepare();
  void follow_failsafe();
  void take_stock();
  void enter(const Directive& directive);
  std::optional<MotionOrder> climb();
  std::optional<MotionOrder> descend();
  void think();
  void behave();
  Decision recover(StallCause cause);
  void conclude(const Decision& decision);
  void keep_out_of(KeepOut keep_out);
  void close_gate();
  bool is_behind_gate() const;

  std::optional<std::string> obey(const Command& command);
  std::optional<std::string> obey_in_the_air(const Command& command, Order order);

  const UavConfig& config_;
  const Platform& platform_;
  const WorldModel& world_;
  EventLog& log_;

  /// All of them; and those that bind the search, and any other flight, in this step.
  KeepOuts keep_outs_;
  KeepOuts search_keep_outs_;
  KeepOuts travel_keep_outs_;
  FogKeepOuts fog_keep_outs_;
  Navigator navigator_;
  Avoidance avoidance_;
  Homing homing_;
  Preflight preflight_;
  Supervisor supervisor_;
  Progress progress_;
  Recovery recovery_;

  Searching searching_;
  std::optional<Returning> returning_;
  /// That of any other mode.
  std::unique_ptr<Behaviour> passing_;
  /// The one that flies, if any does.
  Behaviour* behaviour_ = nullptr;

  Observation seen_;
  Traffic traffic_;
  std::vector<Vec3> intention_;

  Phase phase_ = Phase::kOnTheGround;
  Directive directive_;
  /// For the log of the next change of mode.
  std::string last_outcome_;
  /// When the trajectory of the climb or the descent ends; nothing until it has been ordered.
  std::optional<Time> manoeuvre_end_;
  /// The operator's, until it is reached.
  std::optional<Vec3> position_;
};

}  // namespace myotis
