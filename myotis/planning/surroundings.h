#pragma once

#include <span>
#include <vector>

#include "myotis/mapping/obstacle_field.h"

namespace myotis {

/// Space that something may take up: a box of `half_size`, rounded by `margin_m`, anywhere from `from` to `to`.
struct SweptVolume {
  Vec3 from = Vec3::Zero();
  Vec3 to = Vec3::Zero();
  Vec3 half_size = Vec3::Zero();
  double margin_m = 0;
  /// It will not stop for the UAV, as a teammate would.
  bool non_cooperative = false;
  /// It will not move on, so there is no sense in waiting for it.
  bool parked = false;

  /// Negative within the margin.
  Clearance clearance_of(const Vec3& point) const;
};

/// What the map does not hold.
struct Traffic {
  /// Where teammates and moving things are now. Never entered.
  std::vector<SweptVolume> bodies;
  /// Where those with the right of way are going. Not entered, and left at once.
  std::vector<SweptVolume> lanes;
  /// Places to pass slowly.
  std::vector<Box> cautions;
  /// Whether a teammate's lane is in the way.
  bool giving_way = false;
};

/// A field with volumes added to it. It refers to both.
class TrafficField final : public ClearanceField {
 public:
  TrafficField(const ClearanceField& base, std::span<const SweptVolume> volumes) : base_(base), volumes_(volumes) {}

  Clearance nearest(const Vec3& point, double reach_m) const override;

 private:
  const ClearanceField& base_;
  std::span<const SweptVolume> volumes_;
};

/// The clearance from the volumes alone; infinite if there are none.
double clearance_from(std::span<const SweptVolume> volumes, const Vec3& point);

}  // namespace myotis
