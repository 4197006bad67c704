#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/control/limits.h"
#include "myotis/mapping/sphere_map.h"
#include "myotis/planning/guide.h"

namespace myotis {

/// Gets the UAV to where it is sent: a route through the SphereMap, a carrot that slides along it, a local path to the
/// carrot and a trajectory along that path, each renewed as the map changes.
class Navigator {
 public:
  Navigator(const PlannerSettings& settings, const MotionLimits& limits, double vehicle_radius_m, const SphereMap& map);

  /// Flies through the stops in turn. Sending it the same stops again changes nothing.
  void go_through(const std::vector<Stop>& stops);
  /// Flies along places that it has been to, in place of a route. If `blind`, it heeds no obstacle.
  void retrace(const std::vector<Vec3>& trail, bool blind);
  /// Lets blind flight go only so much further, or with nullopt as far as its trail does.
  void limit_blind_flight(std::optional<double> distance_m);
  /// Stops, and from then on moves only to get out of the way.
  void hold();
  bool is_holding() const { return mode_ == Mode::kHold; }
  void set_bias(const PathBias& bias) { bias_ = bias; }

  /// Call at 10 Hz with the tracker's prediction. Gives the trajectory to fly from now on, if that has changed.
  std::shared_ptr<const Trajectory> step(Time now, const Trajectory& prediction, const Traffic& traffic);

  /// How long it has come no nearer to its first stop or its trail's end.
  double stalled_s() const { return stalled_s_; }
  void forgive_stall() { stalled_s_ = 0; }
  /// Whether the last search of the SphereMap found no way to the first stop.
  bool lacks_route() const { return lacks_route_; }
  const LocalPath& path() const { return path_; }
  /// The way that it would take if nothing were in it, beginning at `position`.
  std::vector<Vec3> intention(const Vec3& position, double distance_m) const;

 private:
  enum class Mode { kHold, kRoute, kTrail, kBlindTrail };

  void begin(Mode mode, bool new_aim);
  void find_route(const Vec3& start);
  void note_progress(Time now, const Vec3& position);
  Reference state_at(Time time, const Trajectory& prediction) const;
  /// The time until the trajectory first comes too close to something, if it does.
  std::optional<double> collision_in_s(const Trajectory& trajectory, Time from, const Traffic& traffic) const;
  std::optional<Trajectory> replan(Time start_time, const Reference& start, const Traffic& traffic);

  PlannerSettings settings_;
  MotionLimits limits_;
  double vehicle_radius_m_;
  const SphereMap& map_;
  ObstacleField field_;
  LocalPlanner planner_;

  Mode mode_ = Mode::kHold;
  std::vector<Stop> stops_;
  Guide guide_;
  PathBias bias_;
  LocalPath path_;
  std::shared_ptr<const Trajectory> trajectory_;
  Interval routing_{std::chrono::seconds(2)};
  Interval replanning_{std::chrono::milliseconds(500)};
  std::optional<double> blind_limit_m_;
  bool lacks_route_ = false;
  std::optional<double> least_remaining_m_;
  /// Of the guide beyond the first stop.
  double beyond_first_m_ = 0;
  double stalled_s_ = 0;
  std::optional<Time> last_step_;
};

}  // namespace myotis
