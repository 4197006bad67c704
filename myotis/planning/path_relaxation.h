#pragma once

#include <span>
#include <vector>

#include "myotis/mapping/obstacle_field.h"

namespace myotis {

/// A shift of a path, to its left and upwards, that is taken as far as there is room for it.
struct PathShift {
  double left_m = 0;
  double up_m = 0;
};

/// Drops the corners that a straight line can skip while keeping their clearance, or `comfort_m`.
std::vector<Vec3> straightened(const ClearanceField& field, std::span<const Vec3> path, double comfort_m);

struct Relaxation {
  /// The path is pushed away from obstacles until it has this clearance, or runs midway between them.
  double comfort_m = 0;
  /// The velocity at the start: the path sets out that way where it can.
  Vec3 velocity = Vec3::Zero();
  /// The path stays near these places.
  std::vector<Vec3> pins;
  PathShift shift;
  /// Smoothing spends no clearance below this.
  double tight_m = 0;
};

/// A dense, smooth path with the same ends and more clearance.
std::vector<Vec3> relaxed(const ClearanceField& field, std::span<const Vec3> path, const Relaxation& relaxation);

}  // namespace myotis
