#include "myotis/planning/surroundings.h"

#include <algorithm>
#include <limits>

namespace myotis {

Clearance SweptVolume::clearance_of(const Vec3& point) const {
  const Vec3 offset = point - nearest_on_segment(point, from, to);
  const Vec3 outside = offset - offset.cwiseMin(half_size).cwiseMax(-half_size);
  return {outside.norm() - margin_m, outside.normalized()};
}

Clearance TrafficField::nearest(const Vec3& point, double reach_m) const {
  Clearance least = base_.nearest(point, reach_m);
  for (const SweptVolume& volume : volumes_) {
    const Clearance own = volume.clearance_of(point);
    if (own.distance_m < least.distance_m) least = own;
  }
  return least;
}

double clearance_from(std::span<const SweptVolume> volumes, const Vec3& point) {
  double least_m = std::numeric_limits<double>::infinity();
  for (const SweptVolume& volume : volumes) least_m = std::min(least_m, volume.clearance_of(point).distance_m);
  return least_m;
}

}  // namespace myotis
