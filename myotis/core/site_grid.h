#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Coordinates in UTM or a mine's grid are too large for single precision. So every position in memory and on the
/// radio is local: it counts from `origin`. Whatever writes one for people or other programs writes in_grid() of it.
struct SiteGrid {
  /// In the grid. It is zero for a site that lies near the grid's own origin.
  Vec3 origin = Vec3::Zero();

  /// A round origin for a site at `place`.
  static SiteGrid around(const Vec3& place) { return {place.unaryExpr(&origin_near)}; }

  static double origin_near(double coordinate) {
    // Up to here, single precision is finer than a millimetre.
    constexpr double kNearM = 8000;
    constexpr double kStepM = 1000;
    return std::abs(coordinate) < kNearM ? 0 : kStepM * std::round(coordinate / kStepM);
  }

  bool is_local() const { return origin.isZero(0); }
  Vec3 in_grid(const Vec3& local) const { return local + origin; }
  Pose in_grid(Pose T_local_body) const { return T_local_body.pretranslate(origin); }
};

}  // namespace myotis
