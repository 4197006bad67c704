#pragma once

#include <set>
#include <vector>

#include "myotis/mapping/sphere_graph.h"

namespace myotis {

using SegmentId = int;

/// A roughly convex, connected group of spheres.
struct SphereSegment {
  /// The widest link to one neighbouring segment, with the best paths to it from all spheres of this one.
  struct Portal {
    SphereId inside = 0;
    SphereId outside = 0;
    double crossing_cost = 0;
    /// By a sphere's slot: its cost to `inside`, and the next sphere on the way there.
    std::vector<float> cost_from;
    std::vector<SphereId> next_from;
  };

  /// Empty marks an unused id.
  std::vector<SphereId> spheres;
  std::vector<Portal> portals;
};

/// The SphereMap's second and third layers: segments, and the cached paths between their portals.
class SegmentGraph {
 public:
  /// Follows the changes that SphereGraph::take_changed() named.
  void update(const SphereGraph& graph, const DenseMap& map, const std::vector<SphereId>& changed);

  SegmentId segment_of(SphereId id) const { return places_[id].segment; }
  /// The sphere's index in its segment's list.
  int slot_of(SphereId id) const { return places_[id].slot; }
  const SphereSegment& operator[](SegmentId id) const { return segments_[id]; }
  /// One more than the highest id.
  int id_limit() const { return static_cast<int>(segments_.size()); }

 private:
  struct Place {
    SegmentId segment = -1;
    int slot = 0;
  };

  SegmentId open_segment();
  void join(SphereId id, SegmentId segment);
  void assign(const SphereGraph& graph, const DenseMap& map, SphereId id);
  void split(const SphereGraph& graph, SegmentId id);
  void try_merge(const SphereGraph& graph, const DenseMap& map, SegmentId id);
  std::set<SegmentId> neighbours_of(const SphereGraph& graph, SegmentId id) const;
  void find_portals(const SphereGraph& graph, SegmentId id);
  void cache_paths(const SphereGraph& graph, SegmentId id, SphereSegment::Portal& portal) const;

  std::vector<SphereSegment> segments_;
  std::vector<SegmentId> unused_;
  std::vector<Place> places_;
  std::set<SegmentId> stale_;
};

}  // namespace myotis
