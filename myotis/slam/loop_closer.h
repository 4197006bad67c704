#pragma once

#include <deque>
#include <map>
#include <set>

#include "myotis/slam/closure_jury.h"

namespace myotis {

/// Looks for closures from the submaps that this node has made to all earlier ones, its own and its teammates'.
class LoopCloser {
 public:
  struct Findings {
    std::vector<Closure> closures;
    /// A teammate's submap whose geometry would tell something new.
    std::optional<SubmapId> wanted;
  };

  /// `graph` must outlive it, and have each submap before this hears of it.
  explicit LoopCloser(const TeamGraph& graph) : graph_(graph) {}

  void add_own(const SubmapId& id, Surfels surfels);
  void on_teammate_summary(const SubmapId& id);
  void add_teammate_geometry(const SubmapId& id, Surfels surfels);
  /// Null unless it is at hand.
  const Surfels* geometry_of(const SubmapId& id) const;

  bool is_idle() const { return queue_.empty(); }
  /// Verifies at most one pair. Put the closures into the graph before the next step. It wants nothing unless it
  /// `may_ask`.
  Findings step(bool may_ask);

 private:
  struct Partner;
  /// What has been done for one of its own submaps.
  struct Search {
    std::set<SubmapId> tried;
    std::set<TrackId> matched;
  };

  std::vector<Partner> partners_of(const TeamGraph::Entry& own) const;
  bool is_worth_asking_for(const Partner& partner) const;
  void look_again_near(const SubmapId& id);

  const TeamGraph& graph_;
  std::map<SubmapId, Surfels> geometry_;
  std::map<SubmapId, Search> searches_;
  std::deque<SubmapId> queue_;
  std::set<SubmapId> asked_for_;
  ClosureJury jury_;
};

}  // namespace myotis
