#pragma once

#include <span>
#include <vector>

#include "myotis/mapping/obstacle_field.h"

namespace myotis {

/// Space that something may take up: a box of `half_size`, rounded by `margin_m`, anywhere from `from` to `to`.
struct Keepout {
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  Vec3 half_size = Vec3::Zero();
  double margin_m = 0;
  /// It will not stop for the UAV, as a teammate would.
  bool non_cooperative = false;

  /// Negative within the margin.
  Clearance clearance_of(const Vec3& point) const;
};

/// What the map does not hold.
struct Traffic {
  /// Where teammates and moving things are now. Never entered.
  std::vector<Keepout> bodies;
  /// Where those with the right of way are going. Not entered, and left at once.
  std::vector<Keepout> lanes;
  /// Places to pass slowly.
  std::vector<Box> cautions;
};

/// A field with keepouts added to it. It refers to both.
class KeepoutField final : public ClearanceField {
 public:
  KeepoutField(const ClearanceField& base, std::span<const Keepout> keepouts) : base_(base), keepouts_(keepouts) {}

  Clearance nearest(const Vec3& point, double reach_m) const override;

 private:
  const ClearanceField& base_;
  std::span<const Keepout> keepouts_;
};

/// The clearance from the keepouts alone; infinite if there are none.
double clearance_from(std::span<const Keepout> keepouts, const Vec3& point);

}  // namespace myotis
