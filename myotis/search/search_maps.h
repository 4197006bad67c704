#pragma once

#include <span>

#include "myotis/mapping/facet_map.h"
#include "myotis/mapping/sphere_map.h"
#include "myotis/mapping/visit_tree.h"

namespace myotis {

/// What the search reads. All of it outlives the search.
struct SearchMaps {
  const SphereMap& spheres;
  const FacetMap& facets;
  const VisitTree& visits;
  std::span<const Camera> cameras;

  const ObstacleField& field() const { return spheres.field(); }
  const DenseMap& dense() const { return spheres.field().map(); }
};

}  // namespace myotis
