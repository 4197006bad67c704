#pragma once

#include <map>
#include <optional>
#include <set>

#include "myotis/comms/network_node.h"

namespace myotis {

/// The survivors that this UAV has confirmed and the base has not heard of, and the teammates that carry the news.
class SurvivorNews {
 public:
  /// Call for each hypothesis that is published.
  void note(const Hypothesis& hypothesis);

  /// Call at each step. Nothing unless some news has waited longer than the radio takes. Otherwise, by when teammates
  /// on their way home will have brought all of it there: Time::max() if they will not.
  std::optional<Time> update(Time now, const NetworkNode& network);

 private:
  struct Untold {
    /// When it was first seen to be waiting.
    std::optional<Time> since;
    /// Those that have been in direct touch since.
    std::set<NodeId> bearers;
  };

  void note_arrivals(const NetworkNode& network);

  std::map<HypothesisId, Untold> untold_;
  /// When each teammate that is on its way home expects to be there.
  std::map<NodeId, Time> arrivals_;
};

}  // namespace myotis
