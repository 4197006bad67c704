#pragma once

#include <cstdint>

#include "myotis/core/random.h"
#include "myotis/mapping/segment_graph.h"

namespace myotis {

/// Free space as a graph of spheres, grouped into segments with cached paths across them. See CostField for routes.
class SphereMap {
 public:
  SphereMap(const SphereMapSettings& settings, const ObstacleField& field, std::uint64_t seed)
      : field_(field), graph_(settings), random_(seed) {}

  /// Brings all three layers up to date around `position`.
  void update(const Vec3& position);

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
