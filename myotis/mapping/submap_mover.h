#pragma once

#include <map>

#include "myotis/mapping/anchoring.h"
#include "myotis/mapping/facet_map.h"

namespace myotis {

/// Moves the dense map and its facets with their anchors, but only where the UAV comes. That bounds the work, and
/// spares the cells of an anchor that has moved away and back in the meantime.
class SubmapMover {
 public:
  /// Both must outlive it.
  SubmapMover(DenseMap& dense, FacetMap& facets) : dense_(dense), facets_(facets) {}

  void defer(const AnchorMoves& moves);
  /// Makes the moves that take anything into or out of the ball.
  void settle(const Vec3& centre, double radius_m);

  /// Fills two empty maps with all the submaps, each placed in the world frame by its own anchor.
  void copy_into_world(const Anchoring& anchoring, DenseMap& dense, FacetMap& facets) const;

 private:
  DenseMap& dense_;
  FacetMap& facets_;
  std::map<AnchorId, Pose> deferred_;
};

}  // namespace myotis
