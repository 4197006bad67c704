#pragma once

#include <optional>
#include <vector>

#include "myotis/search/region_tour.h"
#include "myotis/search/reward.h"
#include "myotis/search/search_situation.h"

namespace myotis {

/// The strategy `tour`. While there are frontiers it tours their regions, and turns aside for surface that its way will
/// not show. Then it sweeps up what surface is worth the flight, on the way home.
class TourPlanner {
 public:
  /// Its arguments must outlive it.
  TourPlanner(const RewardFunction& reward, const SearchMaps& maps, const ViewpointCache& cache, const TeamMaps& team);

  /// The next few viewpoints to fly through; none if nothing is left. `goal` is the one in hand.
  std::vector<Prospect> plan(const SearchSituation& situation, std::optional<int> goal);
  void follow(const AnchorMoves& moves);

 private:
  struct Ranked {
    Prospect prospect;
    Rank rank;
  };

  /// The routes of one plan.
  struct Routes {
    const SearchSituation& situation;
    CostField from_here;
    CostField from_home;
    double cost_home = 0;
  };

  std::vector<Ranked> ranked(const std::vector<int>& ids, const Routes& routes, std::optional<int> goal) const;
  std::vector<int> all_of_kind(Viewpoint::Kind kind) const;
  std::vector<Prospect> tour_frontiers(const std::vector<Prospect>& own, const Routes& routes, std::optional<int> goal);
  Prospect furthest_past(const Prospect& first, const std::vector<Prospect>& others, const Routes& routes) const;
  std::optional<Prospect> aside(const Prospect& target, const Routes& routes, std::optional<int> goal) const;
  std::vector<Prospect> sweep(const Routes& routes, std::optional<int> goal);

  const RewardFunction& reward_;
  SearchMaps maps_;
  const ViewpointCache& cache_;
  const TeamMaps& team_;
  RegionTour frontiers_;
  RegionTour surfaces_;
};

}  // namespace myotis
