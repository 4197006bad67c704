#pragma once

#include <set>
#include <vector>

#include "myotis/comms/document.h"
#include "myotis/slam/loop_closer.h"
#include "myotis/slam/slam_messages.h"
#include "myotis/slam/slam_settings.h"

namespace myotis {

/// One node's share of the team's SLAM, the same on a UAV, at the base and in a replay. All nodes tell each other of
/// their submaps and closures, so those that have heard the same solve the same graph.
class Slam {
 public:
  Slam(NodeId self, const SlamSettings& settings) : self_(self), settings_(settings) {}
  Slam(const Slam&) = delete;
  Slam& operator=(const Slam&) = delete;

  static bool reads(Topic topic) { return topic == Topic::kPoseGraph || topic == Topic::kSubmapGeometry; }

  /// One that this node has made.
  void add_own(const SubmapId& id, Submap submap);
  /// For the base. They replace those set before.
  void set_ties(std::vector<MarkerTie> ties);
  /// Any bytes are safe; what it does not understand is ignored. Its own are for a base that is restarted.
  void receive(const Document& document);

  /// Verifies at most one pair of submaps, and solves the graph if that is due. True if it did solve.
  bool step(Time now);
  void solve() { graph_.solve(); }
  /// Does all the work that is waiting.
  void catch_up();
  /// For NetworkNode::publish().
  std::vector<Document> take_documents();

  const TeamGraph& graph() const { return graph_; }
  /// Of all the documents that it has given.
  std::size_t bytes_published() const { return bytes_published_; }

 private:
  void take_in(const GraphNews& news);
  void look_for_closure();

  NodeId self_;
  SlamSettings settings_;
  TeamGraph graph_;
  LoopCloser closer_{graph_};
  Time solved_at_ = Time::min();

  GraphNews news_;
  std::uint32_t news_published_ = 0;
  std::set<SubmapId> own_unasked_;
  std::vector<SubmapId> geometry_due_;
  /// Some to begin with, for the pads.
  double requests_allowed_ = 3;
  std::size_t bytes_published_ = 0;
};

}  // namespace myotis
