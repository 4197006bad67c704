#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Less clearance than this is none.
inline constexpr double kTouchingM = 0.01;

struct Clearance {
  double distance_m = 0;
  /// The unit vector away from the nearest obstacle; zero if none is within reach, or the point is not in known space.
  Vec3 away = Vec3::Zero();
};

/// Anything that knows how far a point is from obstacles.
class ClearanceField {
 public:
  virtual ~ClearanceField() = default;

  /// Obstacles further away than `reach_m` are not looked for: the distance is at most that.
  virtual Clearance nearest(const Vec3& point, double reach_m) const = 0;

  double clearance(const Vec3& point, double reach_m) const { return nearest(point, reach_m).distance_m; }

  /// The least clearance from `a` to `b`, at most `reach_m`. It stops looking once it finds less than `enough_m`.
  double least_along(const Vec3& a, const Vec3& b, double reach_m, double enough_m = 0) const;

  struct Climbed {
    Vec3 position;
    double clearance_m;
  };
  /// Moves a point away from obstacles until it has `wanted_m` of clearance or can gain no more. It moves at most
  /// `max_move_m`, and only across `axis` (a unit vector, or zero), so that a point in a doorway stays in the doorway.
  Climbed climb(const Vec3& start, const Vec3& axis, double wanted_m, double max_move_m) const;
};

}  // namespace myotis
