#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/control/limits.h"
#include "myotis/mapping/keep_outs.h"
#include "myotis/mapping/sphere_map.h"
#include "myotis/planning/guide.h"
#include "myotis/planning/motion_goal.h"

namespace myotis {

/// Gets the UAV to where it is sent: a route through the SphereMap, a carrot that slides along it, a local path to the
/// carrot and a trajectory along that path, each renewed as the map changes.
class Navigator {
 public:
  Navigator(const PlannerSettings& settings, const MotionLimits& limits, double vehicle_radius_m, const SphereMap& map);

  void follow(const MotionGoal& goal);
  /// Makes the next step look for its route again.
  void reroute();

  /// Call at 10 Hz with the tracker's prediction. Gives the trajectory to fly from now on, if that has changed.
  std::shared_ptr<const Trajectory> step(Time now, const Trajectory& prediction, const Traffic& traffic,
                                         const KeepOuts& keep_outs);

  const NavigationStatus& status() const { return status_; }
  /// The way that it would take if nothing were in it, beginning at `position`.
  std::vector<Vec3> intention(const Vec3& position, double distance_m) const;

 private:
  using Mode = MotionGoal::Kind;

  void begin(Mode mode, bool new_aim);
  bool is_on_trail() const { return mode_ == Mode::kTrail || mode_ == Mode::kBlindTrail; }
  void go_through(const std::vector<Stop>& stops);
  void retrace(const Trail& trail, Mode mode);
  void find_route(const Vec3& start, const KeepOuts& keep_outs);
  Reference state_at(Time time, const Trajectory& prediction) const;
  /// The time until the trajectory first comes too close to something, if it does.
  std::optional<double> collision_in_s(const Trajectory& trajectory, Time from, const Traffic& traffic) const;
  std::optional<Trajectory> replan(Time start_time, const Reference& start, const Traffic& traffic,
                                   const KeepOuts& keep_outs);

  PlannerSettings settings_;
  MotionLimits limits_;
  double vehicle_radius_m_;
  const SphereMap& map_;
  LocalPlanner planner_;

  Mode mode_ = Mode::kHold;
  std::vector<Stop> stops_;
  Guide guide_;
  PathBias bias_;
  Trail trail_;
  /// How far along `trail_` it had come when it last left that.
  Guide trail_guide_;
  NavigationStatus status_;
  std::shared_ptr<const Trajectory> trajectory_;
  Interval routing_{std::chrono::seconds(2)};
  Interval replanning_{std::chrono::milliseconds(500)};
  std::optional<double> blind_limit_m_;
  /// Of the guide beyond the first stop.
  double beyond_first_m_ = 0;
};

}  // namespace myotis
