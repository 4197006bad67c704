#include "myotis/mapping/cloud_router.h"

#include <gtest/gtest.h>

#include "myotis/core/errors.h"
#include "myotis/core/geometry.h"

namespace myotis {
namespace {

/// A hall of 30 x 8 x 3 m, with a wall across its middle that has a door at one side.
std::vector<Vec3f> hall_cloud(float door_m) {
  std::vector<Vec3f> cloud{Vec3f::Constant(NAN)};
  for (int x = 0; x <= 300; ++x) {
    for (int y = 0; y <= 80; ++y) {
      for (int z = 0; z <= 30; ++z) {
        const Vec3f point = 0.1F * Vec3f(x, y, z);
        const bool wall = x == 150 && std::abs(point.y() - 6) >= door_m / 2;
        if (wall || x % 300 == 0 || y % 80 == 0 || z % 30 == 0) cloud.push_back(point);
      }
    }
  }
  return cloud;
}

const Vec3 kHallStart(2, 2, 1.5);
const Vec3 kHallGoal(28, 2, 1.5);

TEST(CloudRouter, FindsTheDoorAndKeepsItsClearance) {
  const std::vector<Vec3f> cloud = hall_cloud(1.5);
  const CloudRouter router(cloud, kHallStart);
  const std::optional<Route> route = router.route(kHallStart, kHallGoal);
  ASSERT_TRUE(route);
  EXPECT_EQ(route->points.back().position, kHallGoal);
  double least_m = INFINITY;
  for (std::size_t i = 1; i < route->points.size(); ++i) {
    for (const Vec3f& found : std::span(cloud).subspan(1)) {
      const Vec3 point = found.cast<double>();
      const Vec3 nearest = nearest_on_segment(point, route->points[i - 1].position, route->points[i].position);
      least_m = std::min(least_m, (nearest - point).norm());
    }
  }
  EXPECT_GT(least_m, 0.4);
  EXPECT_FALSE(router.route(kHallStart, {15, 2, 1.5})) << "in the wall";
  EXPECT_FALSE(router.route(kHallStart, {1e12, 2, 1.5}));
}

TEST(CloudRouter, HasNoRouteThroughTooNarrowADoor) {
  EXPECT_FALSE(CloudRouter(hall_cloud(0.6), kHallStart).route(kHallStart, kHallGoal));
}

TEST(CloudRouter, RefusesAStartOutsideTheFreeSpace) {
  EXPECT_THROW(CloudRouter({}, kHallStart), InputError);
  EXPECT_THROW(CloudRouter(hall_cloud(1.5), {2, 2, 0.1}), InputError);
}

}  // namespace
}  // namespace myotis
