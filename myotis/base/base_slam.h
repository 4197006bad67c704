#pragma once

#include <map>
#include <vector>

#include "myotis/base/site_ties.h"
#include "myotis/comms/network_node.h"
#include "myotis/core/anchor.h"
#include "myotis/slam/slam.h"

namespace myotis {

/// The base's share of the SLAM: it solves the whole team's graph, ties it to the survey, and tells the UAVs of that.
class BaseSlam {
 public:
  explicit BaseSlam(const SiteTies& site);

  /// True if the solution has changed.
  bool step(Time now, NetworkNode& network);
  /// After NetworkNode::restore().
  void restore(NetworkNode& network);

  /// Empty until some are known.
  const Anchors& anchors_of(NodeId uav) const;
  /// Each placed by its anchor, where that is known.
  std::vector<SharedHypothesis> corrected(std::vector<SharedHypothesis> hypotheses) const;

 private:
  /// Null if the base does not know it, or the UAV has been restarted since.
  const TeamGraph::Entry* anchor_of(const SharedHypothesis& shared) const;
  void tie_markers(const std::vector<SharedHypothesis>& hypotheses);
  void note_solution();

  std::vector<SiteTies::Marker> markers_;
  Slam slam_{kBaseId, {}};
  Interval pace_{std::chrono::milliseconds(100)};
  std::vector<MarkerTie> ties_;
  std::map<NodeId, Anchors> anchors_;
};

}  // namespace myotis
