#include "myotis/mapping/sphere_map.h"

#include "myotis/mapping/sphere_growth.h"

namespace myotis {

std::vector<Vec3> SphereMap::update(const Vec3& position) {
  std::vector<Vec3> pinches = grow_spheres(graph_, field_, position, random_);
  segments_.update(graph_, field_.map(), graph_.take_changed());
  return pinches;
}

}  // namespace myotis
