#pragma once

#include <optional>
#include <vector>

#include "myotis/mapping/facet_map.h"
#include "myotis/mapping/ltv_map.h"
#include "myotis/mapping/sphere_map.h"

namespace myotis {

/// Makes LTVMaps of a SphereMap. It remembers the boxes of far segments, which do not change.
class LtvExtractor {
 public:
  LtvExtractor(const SphereMap& spheres, const FacetMap& facets) : spheres_(spheres), facets_(facets) {}

  /// Segments within `changed_within_m` of `position` are measured again. Frontiers get their segments here; those in
  /// none, and scraps of segments that lead nowhere, are left out.
  LtvMap extract(const std::vector<LtvMap::Frontier>& frontiers, const Vec3& position, double changed_within_m);
  /// Call after the SphereMap has. The facets follow only within `settled_within_m` of the UAV, so a box that has moved
  /// is measured again only there.
  void follow(const AnchorMoves& moves, double settled_within_m);

 private:
  struct Remembered {
    std::vector<SphereId> spheres;
    LtvMap::Segment box;
    /// If it has moved since it was measured: how near the UAV must be for that to be done again.
    std::optional<double> measure_within_m;
  };

  LtvMap::Segment measure(const std::vector<SphereId>& members) const;

  const SphereMap& spheres_;
  const FacetMap& facets_;
  std::vector<Remembered> remembered_;
};

LtvMap transformed(const Pose& T_a_b, LtvMap map);

/// How far `point` lies outside a segment's box; negative inside.
double distance_outside(const LtvMap::Segment& segment, const Vec3& point);

}  // namespace myotis
