#pragma once

#include <deque>

#include "myotis/slam/team_graph.h"
#include "myotis/slam/verification.h"

namespace myotis {

/// Holds candidates back until enough of them agree, each with each, through the graph between them (Mangelson et al.,
/// 2018), and clearly more than agree on anything else.
class ClosureJury {
 public:
  /// Gives the closures that are accepted now: none, or this one with its supporters.
  std::vector<Closure> hear(const Candidate& candidate, const TeamGraph& graph);

 private:
  struct Heard {
    std::size_t number = 0;
    Closure closure;
    /// By their numbers: the earlier ones that lie near enough to tell.
    std::vector<std::size_t> agrees_with;
    std::vector<std::size_t> contradicts;
  };

  /// Of the waiting ones that are `eligible`, a large set that all agree, with `seed` in it.
  std::vector<const Heard*> agreeing_set(const Heard& seed, const std::vector<std::size_t>& eligible) const;

  std::deque<Heard> waiting_;
  std::size_t heard_ = 0;
};

}  // namespace myotis
