#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/planning/path_relaxation.h"
#include "myotis/planning/planner_settings.h"
#include "myotis/planning/surroundings.h"
#include "myotis/planning/trajectory/waypoint.h"

namespace myotis {

/// A place to fly through. With a heading, it is passed closely and facing that way.
struct Stop {
  Vec3 position = Vec3::Zero();
  std::optional<double> heading;
};

/// How to bend a path and turn the UAV for the cameras' sake.
struct PathBias {
  PathShift shift;
  double heading_offset = 0;
};

struct LocalPath {
  std::vector<Waypoint> waypoints;
  /// It should begin by leaving a lane, and found no way out.
  bool cornered = false;
};

/// Turns the next stretch of a route into waypoints that are safe in the map as it is now.
class LocalPlanner {
 public:
  LocalPlanner(const PlannerSettings& settings, double min_clearance_m, const ClearanceField& field)
      : settings_(settings), min_clearance_m_(min_clearance_m), field_(field) {}

  /// Goes from `start` along `guide`, round what blocks it, or else as far as it safely can.
  LocalPath plan(const Reference& start, std::span<const Stop> guide, const Traffic& traffic,
                 const PathBias& bias) const;

  /// Waypoints along `line` that heed no obstacle.
  std::vector<Waypoint> plan_blind(const Reference& start, std::span<const Stop> line) const;

 private:
  void leave_lanes(const ClearanceField& field, const Traffic& traffic, const Vec3& momentum, std::vector<Vec3>& path,
                   LocalPath& result) const;
  void follow_guide(const ClearanceField& field, std::span<const Stop> guide, std::vector<Vec3>& path) const;
  bool is_passable(const ClearanceField& field, std::span<const Vec3> line) const;

  PlannerSettings settings_;
  double min_clearance_m_;
  const ClearanceField& field_;
};

}  // namespace myotis
