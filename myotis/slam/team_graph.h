#pragma once

#include <map>
#include <vector>

#include "myotis/slam/graph/pose_graph.h"
#include "myotis/slam/submap.h"

namespace myotis {

/// The pose graph of all the submaps that one node knows. Its first node is the world.
class TeamGraph {
 public:
  struct Entry {
    SubmapId id;
    SubmapSummary summary;
    std::size_t node = 0;
  };

  /// A track's submaps come in order; any other is ignored.
  void add(const SubmapId& id, const SubmapSummary& summary);
  /// These wait for the submaps that they name.
  void add(const Closure& closure);
  /// Replaces those set before.
  void set_ties(std::vector<MarkerTie> ties);

  /// Whether anything has come since the last solve, and whether some of it disagrees with the poses.
  bool has_news() const { return has_news_; }
  bool has_surprise() const { return has_surprise_; }
  void solve();

  /// In order of arrival.
  const std::vector<Entry>& entries() const { return entries_; }
  /// Null if it is not known. Valid until the next add().
  const Entry* find(const SubmapId& id) const;
  const Pose& pose_of(const Entry& entry) const { return graph_.nodes[entry.node]; }
  /// In order; empty if it is not known.
  std::vector<const Entry*> track(const TrackId& id) const;
  /// The last that `owner` had begun by then.
  std::optional<TrackId> latest_track_of(NodeId owner, Time by = Time::max()) const;

  /// For each node, see covariances_to().
  std::vector<std::optional<PoseMatrix>> covariances_from(const Entry& entry) const;
  /// By its start, or by closures.
  bool is_tied_to_world(const TrackId& id) const;
  /// Each with whether it is kept.
  std::vector<std::pair<Closure, bool>> closures() const;
  /// Without the closures that were taken back.
  PoseGraph kept_graph() const;

 private:
  struct Track {
    std::vector<std::size_t> entries;
    std::optional<std::size_t> start_edge;
    std::size_t bias = 0;
  };

  void add_edge(const PoseEdge& edge);
  void join_waiting_closures();
  void join(const Closure& closure, const Entry& finder, const Entry& found);
  /// If `edge` joins two parts, moves the floating one whole to fit it: it may be turned too far for the solver.
  void carry_over(const PoseEdge& edge);
  void renew_markers();

  std::vector<Entry> entries_;
  std::map<TrackId, Track> tracks_;
  PoseGraph graph_{.nodes = {Pose::Identity()}};
  /// For each edge.
  std::vector<bool> kept_;
  /// By their edges.
  std::map<std::size_t, Closure> closures_;
  std::vector<Closure> waiting_;
  std::vector<MarkerTie> markers_;
  bool has_floating_tracks_ = false;
  bool has_news_ = false;
  bool has_surprise_ = false;
};

}  // namespace myotis
