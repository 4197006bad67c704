#pragma once

#include <span>

#include "myotis/search/search_maps.h"

namespace myotis {

/// A change to the viewpoints along a path: to their left, upwards, and in heading.
struct Perturbation {
  double left_m = 0;
  double up_m = 0;
  double heading = 0;

  bool operator==(const Perturbation&) const = default;
};

/// Viewpoint path enhancement: the perturbation that shows the cameras the most uncovered surface along the next
/// stretch of the dense `path`, keeping room enough to fly fast. `present` is the one that the path already has.
Perturbation enhance_path(const SearchMaps& maps, std::span<const Vec3> path, const Perturbation& present);

}  // namespace myotis
