#include "myotis/search/region_tour.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

/// A region is what one place in it can see, out to this share of the LiDAR's reach.
constexpr double kRegionReachShare = 0.6;
constexpr std::size_t kMostRegions = 24;
/// In the SphereMap's costs.
constexpr double kTourCommitment = 12;
/// The way home counts for less while there are frontiers, as the search will not end at the last of them.
constexpr double kFrontierHomeShare = 0.5;
/// Each measurement searches the map.
constexpr int kMostMeasurements = 3;

double nearest_cost(const std::vector<Prospect>& prospects) {
  return std::ranges::min(prospects, {}, &Prospect::cost).cost;
}

/// Two frontiers that face each other are likely the ends of one passage. Infinite if a wall is known to lie between.
double cost_through_unknown(const DenseMap& map, const Vec3& a, const Vec3& b) {
  constexpr double kLongestReaches = 6;
  const double length_m = (b - a).norm();
  const int steps = static_cast<int>(2 * length_m / map.cell_m()) + 1;
  bool open = length_m < kLongestReaches * map.free_range_m();
  bool unknown = false;
  for (int step = 0; open && step < steps; ++step) {
    const Occupancy met = map.at(a + (b - a) * step / steps);
    open = met != Occupancy::kOccupied;
    unknown |= met == Occupancy::kUnknown;
  }
  return open && unknown ? length_m : std::numeric_limits<double>::infinity();
}

/// Neighbouring viewpoints show much of the same.
double joint_gain(const std::vector<Prospect>& prospects) {
  constexpr double kOwnShare = 0.5;
  double most = 0;
  double sum = 0;
  for (const Prospect& prospect : prospects) {
    most = std::max(most, prospect.viewpoint.gain);
    sum += prospect.viewpoint.gain;
  }
  return most + kOwnShare * (sum - most);
}

}  // namespace

int RegionTour::region_for(const Viewpoint& viewpoint) {
  if (const auto found = region_of_.find(viewpoint.id); found != region_of_.end()) return found->second;
  double least_m = kRegionReachShare * maps_.dense().free_range_m();
  int nearest = next_number_;
  for (const auto& [number, region] : known_) {
    const double distance_m = (region.seed.position - viewpoint.position).norm();
    if (distance_m > least_m || !maps_.dense().in_sight(region.seed.position, viewpoint.position)) continue;
    least_m = distance_m;
    nearest = number;
  }
  if (nearest == next_number_) known_[next_number_++].seed = {viewpoint.position, viewpoint.anchor};
  return nearest;
}

RegionTour::Groups RegionTour::group(const std::vector<Prospect>& prospects) {
  Groups groups;
  std::map<int, int> region_of;
  for (const Prospect& prospect : prospects) {
    groups[region_of[prospect.viewpoint.id] = region_for(prospect.viewpoint)].push_back(prospect);
  }
  region_of_ = std::move(region_of);
  std::erase_if(known_, [&](const auto& entry) { return !groups.contains(entry.first); });
  return groups;
}

/// The new ones, and the one that was measured longest ago: the map may have found a shorter way since.
void RegionTour::measure(const std::vector<int>& numbers) {
  std::vector<int> by_age = numbers;
  std::ranges::stable_sort(by_age, {}, [&](int number) { return known_.at(number).measured; });
  for (int i = 0; i < std::min<int>(kMostMeasurements, std::ssize(by_age)) && by_age.size() > 1; ++i) {
    Known& region = known_.at(by_age[i]);
    if (i > 0 && region.measured > 0) break;
    const CostField reach = maps_.costs_from(region.seed.position);
    region.measured = updates_;
    region.costs.clear();
    for (const int other : numbers) {
      const std::optional<double> cost = reach.cost_to(known_.at(other).seed.position);
      if (!cost) continue;
      const double through_unknown =
          cost_through_unknown(maps_.dense(), region.seed.position, known_.at(other).seed.position);
      region.costs[other] = known_.at(other).costs[by_age[i]] = std::min(*cost, through_unknown);
    }
  }
}

std::vector<int> RegionTour::nearest_of(const Groups& groups) {
  std::vector<int> numbers;
  numbers.reserve(groups.size());
  for (const auto& [number, members] : groups) {
    numbers.push_back(number);
    // A frontier moves on, and its region with it.
    const Viewpoint& seed = seed_of(number, members).viewpoint;
    if (seed.position != known_.at(number).seed.position) known_.at(number) = {{seed.position, seed.anchor}};
  }
  std::ranges::stable_sort(numbers, {}, [&](int number) { return nearest_cost(groups.at(number)); });
  numbers.resize(std::min(numbers.size(), kMostRegions));
  return numbers;
}

const Prospect& RegionTour::seed_of(int number, const std::vector<Prospect>& members) const {
  const Vec3& seed = known_.at(number).seed.position;
  return *std::ranges::min_element(members, {},
                                   [&](const Prospect& member) { return (member.viewpoint.position - seed).norm(); });
}

Tour RegionTour::tour_of(const std::vector<int>& numbers, const Groups& groups, double home_share) const {
  Tour tour(static_cast<int>(numbers.size()), discount_);
  for (int a = 0; a < tour.stops(); ++a) {
    const std::map<int, double>& costs = known_.at(numbers[a]).costs;
    const Prospect& seed = seed_of(numbers[a], groups.at(numbers[a]));
    tour.set_cost(tour.start(), a, seed.cost);
    tour.set_cost(a, tour.end(), home_share * seed.cost_home);
    for (int b = 0; b < a; ++b) {
      // Until it is measured, the way by the UAV's own place will do.
      const auto measured = costs.find(numbers[b]);
      tour.set_cost(a, b, measured != costs.end() ? measured->second : seed.cost + nearest_cost(groups.at(numbers[b])));
    }
  }
  return tour;
}

std::vector<int> RegionTour::mend(const Tour& tour, const std::vector<int>& numbers) {
  std::vector<int> order;
  for (const int number : order_) {
    const auto place = std::ranges::find(numbers, number);
    if (place != numbers.end()) order.push_back(static_cast<int>(place - numbers.begin()));
  }
  // When the first region is done, it is as committed to what has opened up behind that.
  const auto from_first_m = [&](int number) { return (known_.at(number).seed.position - first_seed_).norm(); };
  const auto heir = std::ranges::min_element(numbers, {}, from_first_m);
  const bool committed = !order_.empty() && heir != numbers.end() && from_first_m(*heir) < maps_.dense().free_range_m();
  if (committed) {
    const auto stop = static_cast<int>(heir - numbers.begin());
    std::erase(order, stop);
    order.insert(order.begin(), stop);
  }
  order = tour.mended(std::move(order), committed ? kTourCommitment : 0);
  order_.resize(order.size());
  std::ranges::transform(order, order_.begin(), [&](int stop) { return numbers[stop]; });
  if (!order_.empty()) first_seed_ = known_.at(order_.front()).seed.position;
  return order;
}

std::vector<RegionTour::Region> RegionTour::update(const std::vector<Prospect>& prospects,
                                                   std::optional<double> cost_per_gain, double home_cost) {
  ++updates_;
  Groups groups = group(prospects);
  const std::vector<int> numbers = nearest_of(groups);
  measure(numbers);
  Tour tour = tour_of(numbers, groups, cost_per_gain ? 1 : kFrontierHomeShare);
  tour.set_cost(tour.start(), tour.end(), home_cost);
  std::vector<int> order = mend(tour, numbers);
  if (cost_per_gain) {
    std::vector<double> worth(numbers.size());
    std::ranges::transform(numbers, worth.begin(),
                           [&](int number) { return *cost_per_gain * joint_gain(groups.at(number)); });
    order = tour.pruned(std::move(order), worth);
  }

  std::vector<Region> regions;
  regions.reserve(order.size());
  for (const int stop : order)
    regions.push_back({known_.at(numbers[stop]).seed.position, std::move(groups.at(numbers[stop]))});
  return regions;
}

void RegionTour::follow(const AnchorMoves& moves) {
  for (auto& entry : known_) moves.apply(entry.second.seed);
}

}  // namespace myotis
