#pragma once

#include <map>
#include <vector>

#include "myotis/search/tour.h"
#include "myotis/search/viewpoint_cache.h"

namespace myotis {

/// A viewpoint that is a goal, and what the ways there and from there home cost.
struct Prospect {
  Viewpoint viewpoint;
  double cost = 0;
  double cost_home = 0;
};

/// Groups viewpoints into regions, and keeps those in the order of a tour over route costs.
class RegionTour {
 public:
  struct Region {
    Vec3 middle;
    std::vector<Prospect> prospects;
  };

  RegionTour(const SearchMaps& maps, double discount) : maps_(maps), discount_(discount) {}

  /// Mends the tour, which ends at home, and gives its regions in order. Of many, it takes the nearest. Given
  /// `cost_per_gain`, it leaves out those whose viewpoints are not worth the detour; `home_cost` is then that of flying
  /// straight home.
  std::vector<Region> update(const std::vector<Prospect>& prospects, std::optional<double> cost_per_gain = std::nullopt,
                             double home_cost = 0);
  void follow(const AnchorMoves& moves);

 private:
  struct Known {
    Anchored seed;
    /// To other regions, by their numbers.
    std::map<int, double> costs;
    /// The update in which they were measured.
    int measured = 0;
  };

  /// By a region's number.
  using Groups = std::map<int, std::vector<Prospect>>;

  int region_for(const Viewpoint& viewpoint);
  Groups group(const std::vector<Prospect>& prospects);
  std::vector<int> nearest_of(const Groups& groups);
  const Prospect& seed_of(int number, const std::vector<Prospect>& members) const;
  void measure(const std::vector<int>& numbers);
  Tour tour_of(const std::vector<int>& numbers, const Groups& groups, double home_share) const;
  /// Gives the order as indices into `numbers`.
  std::vector<int> mend(const Tour& tour, const std::vector<int>& numbers);

  SearchMaps maps_;
  double discount_;
  std::map<int, Known> known_;
  /// By a viewpoint's id.
  std::map<int, int> region_of_;
  std::vector<int> order_;
  Vec3 first_seed_ = Vec3::Zero();
  int next_number_ = 0;
  int updates_ = 0;
};

}  // namespace myotis
