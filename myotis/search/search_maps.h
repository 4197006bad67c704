#pragma once

#include <limits>
#include <span>

#include "myotis/mapping/cost_field.h"
#include "myotis/mapping/facet_map.h"
#include "myotis/mapping/fog_map.h"
#include "myotis/mapping/sphere_map.h"
#include "myotis/mapping/visit_tree.h"
#include "myotis/sensing/blank_view.h"

namespace myotis {

/// What the search reads. All of it outlives the search.
struct SearchMaps {
  const SphereMap& spheres;
  const FacetMap& facets;
  const VisitTree& visits;
  std::span<const Camera> cameras;
  const KeepOuts& keep_outs;
  /// Either may be null.
  const FogMap* fog = nullptr;
  const BlankView* blank_view = nullptr;

  const ObstacleField& field() const { return spheres.field(); }
  const DenseMap& dense() const { return spheres.field().map(); }
  CostField costs_from(const Vec3& start, double limit = std::numeric_limits<double>::infinity()) const {
    return {spheres, keep_outs, start, limit};
  }
};

}  // namespace myotis
