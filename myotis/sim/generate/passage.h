#pragma once

#include "myotis/core/geometry.h"

namespace myotis::worldgen {

/// A hollow in the rock with rounded ends: a drift or a cave passage; if short and wide, a chamber; if short and tall,
/// a shaft. Roughness only takes rock away, so the section given here is always clear.
struct Passage {
  /// The passage's cross-section at one place.
  struct Section {
    Vec3 floor_centre;
    /// Level, and of unit length.
    Vec3 left;
    double half_width_m;
    double height_m;

    Vec3 point(double left_m, double up_m) const { return floor_centre + left_m * left + up_m * Vec3::UnitZ(); }
  };

  /// On the floor. Seen from above, they must differ.
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  double half_width_m = 0;
  double height_m = 0;
  /// How round the upper and the lower corners are: 0 square, 1 as round as the section allows.
  double roof_rounding = 0;
  double floor_rounding = 0;
  double wall_roughness_m = 0;
  double floor_roughness_m = 0;
  /// How far it strays sideways in one arc, and in an S.
  double bow_m = 0;
  double snake_m = 0;
  /// The share by which its width and height grow, at most, as they vary along it.
  double swell = 0;

  /// From end to end, seen from above.
  double span_m() const { return (to - from).head<2>().norm(); }
  Section section_at(double along_m) const;
  /// Roughly the distance from `point` to the wall, negative inside. `noise` (0..1) is the share of the roughness
  /// there.
  double distance_m(const Vec3& point, double noise) const;
  Box bounds() const;
};

}  // namespace myotis::worldgen
