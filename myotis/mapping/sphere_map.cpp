#include "myotis/mapping/sphere_map.h"

#include <algorithm>

#include "myotis/mapping/sphere_growth.h"

namespace myotis {

void SphereMap::update(const Vec3& position) {
  grow_spheres(graph_, field_, position, random_);
  segments_.update(graph_, field_.map(), graph_.take_changed());
}

void SphereMap::unblock(const Cylinder& area) {
  std::erase_if(blocked_, [&](const Cylinder& block) { return area.contains(block.centre); });
}

bool SphereMap::is_blocked(const Vec3& point) const {
  return std::ranges::any_of(blocked_, [&](const Cylinder& block) { return block.contains(point); });
}

bool SphereMap::is_near_block(const Vec3& sphere_centre) const {
  constexpr double kSegmentSpanM = 25;
  return std::ranges::any_of(blocked_, [&](const Cylinder& block) {
    return Cylinder{block.centre, block.radius_m + kSegmentSpanM, block.height_m + 2 * kSegmentSpanM}.contains(
        sphere_centre);
  });
}

}  // namespace myotis
