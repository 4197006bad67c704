#pragma once

#include <cstdint>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/mapping/segment_graph.h"

namespace myotis {

/// Free space as a graph of spheres, grouped into segments with cached paths across them. See CostField for routes.
class SphereMap {
 public:
  SphereMap(const SphereMapSettings& settings, const ObstacleField& field, std::uint64_t seed)
      : field_(field), graph_(settings), random_(seed) {}

  /// Brings all three layers up to date around `position`. Gives the openings that it found just too narrow.
  std::vector<Vec3> update(const Vec3& position);
  /// Moves the spheres with their anchors, and links them to whatever they have come to overlap. The dense map must
  /// have been moved already within `radius_m` of `position`; further off, it takes an ample overlap.
  void follow(const AnchorMoves& moves, const Vec3& position, double radius_m);
  /// A copy in which nothing but the spheres' places has changed, for drawing. Its field() does not fit it.
  SphereMap moved(const AnchorMoves& moves) const;

  /// The one rule of what is passable, for routes, local paths and landings alike: this much clearance in field().
  double min_clearance_m() const { return graph_.settings().min_clearance_m; }
  /// `field` is field(), or that with more obstacles.
  bool is_passable(const ClearanceField& field, const Vec3& from, const Vec3& to) const {
    return field.least_along(from, to, min_clearance_m(), min_clearance_m()) >= min_clearance_m();
  }

  const SphereGraph& graph() const { return graph_; }
  const SegmentGraph& segments() const { return segments_; }
  const ObstacleField& field() const { return field_; }

 private:
  const ObstacleField& field_;
  SphereGraph graph_;
  SegmentGraph segments_;
  Random random_;
};

}  // namespace myotis
