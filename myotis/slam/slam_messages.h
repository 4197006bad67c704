#pragma once

#include <utility>
#include <vector>

#include "myotis/comms/wire.h"
#include "myotis/slam/submap.h"

// The documents that SLAM sends by radio. docs/slam.md gives their layouts.
namespace myotis {

/// On Topic::kPoseGraph: what a node has to add since its last one.
struct GraphNews {
  std::vector<std::pair<SubmapId, SubmapSummary>> submaps;
  std::vector<Closure> closures;
  /// Their owners are to publish their geometry.
  std::vector<SubmapId> wanted;
  /// From the base: all that there are, if they have changed.
  std::optional<std::vector<MarkerTie>> ties;

  bool empty() const { return submaps.empty() && closures.empty() && wanted.empty() && !ties; }
};

/// On Topic::kSubmapGeometry.
struct SubmapGeometry {
  SubmapId id;
  Surfels surfels;

  /// As many of `surfels` as are worth sending, in an order that packs well.
  static SubmapGeometry sample_of(const SubmapId& id, const Surfels& surfels);
};

void transfer(Wire& wire, GraphNews& news);
void transfer(Wire& wire, SubmapGeometry& geometry);

}  // namespace myotis
