#include "myotis/mapping/sphere_map.h"

#include "myotis/mapping/sphere_growth.h"

namespace myotis {

void SphereMap::update(const Vec3& position) {
  grow_spheres(graph_, field_, position, random_);
  segments_.update(graph_, field_.map(), graph_.take_changed());
}

}  // namespace myotis
