#include "myotis/search/tour.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "myotis/core/random.h"

namespace myotis {
namespace {

/// The last two places are the start and the end.
Tour tour_through(const std::vector<Vec2>& places, double discount = 1) {
  Tour tour(static_cast<int>(places.size()) - 2, discount);
  for (int a = 0; a < std::ssize(places); ++a) {
    for (int b = 0; b < a; ++b) tour.set_cost(a, b, (places[a] - places[b]).norm());
  }
  return tour;
}

TEST(Tour, ComesNearTheBestOfAllOrders) {
  Random random(1);
  double excess = 0;
  for (int trial = 0; trial < 30; ++trial) {
    std::vector<Vec2> places(9);
    for (Vec2& place : places) place = {random.uniform(0, 100), random.uniform(0, 100)};
    const Tour tour = tour_through(places, trial % 2 == 0 ? 1 : 0.9);
    std::vector<int> order(tour.stops());
    std::iota(order.begin(), order.end(), 0);
    const std::vector<int> found = tour.mended({});
    ASSERT_TRUE(std::ranges::is_permutation(found, order));
    double least = tour.cost_of(order);
    while (std::ranges::next_permutation(order).found) least = std::min(least, tour.cost_of(order));
    excess += tour.cost_of(found) / least - 1;
  }
  EXPECT_LT(excess / 30, 0.015);
}

TEST(Tour, KeepsItsFirstStopUnlessAnotherSavesTheCommitment) {
  const Tour tour = tour_through({{10, 0}, {-10, 0}, {-2, 0}, {0, 50}});
  EXPECT_EQ(tour.mended({0}, 5), (std::vector{0, 1}));
  EXPECT_EQ(tour.mended({0}, 3), (std::vector{1, 0}));
}

TEST(Tour, KeepsFarStopsThatTogetherAreWorthTheDetour) {
  const Tour tour = tour_through({{50, 0}, {51, 0}, {52, 0}, {0, 0}, {0, 0}});
  EXPECT_EQ(tour.pruned({0, 1, 2}, std::vector{40.0, 40.0, 40.0}).size(), 3U);
  EXPECT_TRUE(tour.pruned({0, 1, 2}, std::vector{30.0, 30.0, 30.0}).empty());
}

}  // namespace
}  // namespace myotis
