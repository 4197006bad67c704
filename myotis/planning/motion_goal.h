#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "myotis/planning/local_planner.h"

namespace myotis {

/// Places that the vehicle has been to, in the order in which to fly them. It is the same trail while it is the same
/// object, and after a hold the navigator goes on with it where it left off.
using Trail = std::shared_ptr<const std::vector<Vec3>>;

/// Where the navigator is to take the vehicle. Giving it the same goal again changes nothing.
struct MotionGoal {
  enum class Kind {
    /// Whatever it was given before.
    kCarryOn,
    /// It stops, and from then on moves only to get out of the way.
    kHold,
    /// Through `stops` in turn, by the SphereMap.
    kRoute,
    /// Along `trail`, in place of a route.
    kTrail,
    /// The same, heeding teammates and no other obstacle.
    kBlindTrail
  };

  static MotionGoal hold() { return {Kind::kHold}; }
  static MotionGoal to(const Vec3& position) { return {Kind::kRoute, {{position}}}; }
  static MotionGoal along(Trail trail) { return {.kind = Kind::kTrail, .trail = std::move(trail)}; }

  Kind kind = Kind::kCarryOn;
  std::vector<Stop> stops;
  PathBias bias;
  Trail trail;
  /// Blind flight goes only so much further.
  std::optional<double> blind_limit_m;
};

/// How the navigator is getting on with its goal.
struct NavigationStatus {
  /// Changes whenever it is sent somewhere else.
  int aim = 0;
  /// To the first stop or the trail's end, as of the last step; nothing while it has no way to follow.
  std::optional<double> remaining_m;
  /// The last search of the SphereMap found no way to the first stop.
  bool lacks_route = false;
  bool holding = true;
  /// As opposed to holding, or following a trail.
  bool on_route = false;
  LocalPath path;
};

}  // namespace myotis
