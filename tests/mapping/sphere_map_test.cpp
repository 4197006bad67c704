#include <gtest/gtest.h>

#include <limits>
#include <map>

#include "myotis/mapping/cost_field.h"
#include "myotis/mapping/land_map.h"
#include "myotis/mapping/ltv_extraction.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {
namespace {

/// A ring of corridors round a block of 40 by 20 m, flown once.
struct Ring : MappedWorld {
  Ring()
      : MappedWorld(
            {{box(0, 0, 0, 46, 3, 3), box(43, 0, 0, 46, 26, 3), box(0, 23, 0, 46, 26, 3), box(0, 0, 0, 3, 26, 3)}}) {
    fly({start, {44.5, 1.5, 1.5}, far, {1.5, 24.5, 1.5}, start});
  }

  const Vec3 start{1.5, 1.5, 1.5};
  const Vec3 far{44.5, 24.5, 1.5};
};

/// Bellman-Ford over every link.
double plain_cost(const SphereGraph& graph, SphereId from, SphereId to) {
  std::vector<double> costs(graph.id_limit(), std::numeric_limits<double>::infinity());
  costs[from] = 0;
  for (int round = 0; round < graph.id_limit(); ++round) {
    for (SphereId id = 0; id < graph.id_limit(); ++id) {
      for (const Sphere::Link& link : graph[id].links) costs[link.to] = std::min(costs[link.to], costs[id] + link.cost);
    }
  }
  return costs[to];
}

TEST(SphereMap, RoutesByPortalsAreSafeAndNearlyTheBest) {
  const Ring ring;
  const SphereGraph& graph = ring.spheres.graph();
  const SphereId from = graph.overlapping(ring.start, 0.2).front();
  const CostField field(ring.spheres, ring.keep_outs, graph[from].centre);
  for (SphereId to = 0; to < graph.id_limit(); to += 5) {
    if (graph[to].radius_m < 1) continue;
    const std::optional<Route> route =
        CostField::route(ring.spheres, ring.keep_outs, graph[from].centre, graph[to].centre);
    ASSERT_TRUE(route);
    EXPECT_NEAR(route->cost, plain_cost(graph, from, to), 0.05 * route->cost + 1);
    EXPECT_NEAR(*field.cost_to(graph[to].centre), route->cost, 0.05 * route->cost + 1e-6);
    for (std::size_t i = 1; i < route->points.size(); ++i) {
      ASSERT_GT(ring.field.least_along(route->points[i - 1].position, route->points[i].position, 1), 0.44);
    }
  }
}

TEST(SphereMap, GoesRoundABlockAndARockfall) {
  Ring ring;
  const Vec3 goal(40, 1.5, 1.5);
  const auto cost = [&] { return CostField::route(ring.spheres, ring.keep_outs, ring.start, goal).value().cost; };
  const double direct = cost();
  const Cylinder area{{20, 1.5, 1.5}, 3, 6};
  const KeepOuts::Handle handle = ring.keep_outs.add({.area = area});
  EXPECT_GT(cost(), 2 * direct);
  EXPECT_TRUE(CostField::route(ring.spheres, ring.keep_outs, area.centre, goal)) << "a block can be left";
  ring.keep_outs.remove(handle);
  EXPECT_EQ(cost(), direct);

  ring.world.solids.push_back(box(20, 0, 0, 22, 3, 3));
  ring.fly({{14, 1.5, 1.5}, {17, 1.5, 1.5}});
  EXPECT_GT(cost(), 2 * direct);
}

TEST(KeepOuts, ExpireAndAreRemovedByOwnerOrPlace) {
  KeepOuts keep_outs;
  const auto around = [](double x) { return Cylinder{{x, 0, 0}, 1, 2}; };
  keep_outs.add({KeepOut::Owner::kDetour, around(0), time_at(5)});
  keep_outs.add({KeepOut::Owner::kFog, around(10)});
  keep_outs.add({KeepOut::Owner::kOperator, around(20)});
  keep_outs.expire(time_at(4));
  EXPECT_TRUE(keep_outs.contains({0, 0, 0}));
  keep_outs.expire(time_at(5));
  keep_outs.remove_all_of(KeepOut::Owner::kFog);
  EXPECT_FALSE(keep_outs.contains({0, 0, 0}) || keep_outs.contains({10, 0, 0}));
  EXPECT_TRUE(keep_outs.contains({20, 0, 0}));
  keep_outs.remove_within(around(20.5));
  EXPECT_FALSE(keep_outs.contains({20, 0, 0}));
}

TEST(KeepOuts, ARouteLeavesTheStagingAreaOnlyOutwards) {
  MappedWorld mapped({{box(0, -1.5, 0, 30, 1.5, 3)}});
  mapped.fly({{2, 0, 1.5}, {28, 0, 1.5}});
  mapped.keep_outs.add({KeepOut::Owner::kGate, {{13, 0, 1.5}, 8, 8}});
  const CostField reach(mapped.spheres, mapped.keep_outs, {20.5, 0, 1.5});
  EXPECT_TRUE(reach.cost_to({27, 0, 1.5}));
  EXPECT_FALSE(reach.cost_to({2, 0, 1.5}));
}

TEST(SphereMap, PassesADoorThatFitsAndNoneThatDoesNot) {
  for (const double width_m : {1.2, 0.8}) {
    MappedWorld mapped(corridor_with_door(width_m));
    mapped.fly({{2, 0.07, 1.1}, {18, 0.07, 1.1}});
    EXPECT_EQ(CostField::route(mapped.spheres, mapped.keep_outs, {2, 0, 1.5}, {18, 0, 1.5}).has_value(), width_m > 1)
        << width_m;
  }
}

TEST(SphereMap, ReachesUpANarrowShaftInOneUpdate) {
  MappedWorld mapped({{box(0, -1, 0, 2, 1, 12)}});
  for (int z = 1; z < 12; z += 2) mapped.sense({1, 0, static_cast<double>(z)});
  for (int update = 0; update < 2; ++update) mapped.spheres.update({1, 0, 1});
  EXPECT_TRUE(CostField::route(mapped.spheres, mapped.keep_outs, {1, 0, 1}, {1, 0, 11}));
}

TEST(LtvExtractor, BoxesHoldTheCorridorsAndLeaveOutTheRock) {
  const Ring ring;
  const LtvMap map = LtvExtractor(ring.spheres, ring.facets).extract({{ring.far, 50}}, ring.start, 0);
  const auto outside_m = [&](const Vec3& point) {
    double least_m = 1e9;
    for (const LtvMap::Segment& segment : map.segments) least_m = std::min(least_m, distance_outside(segment, point));
    return least_m;
  };
  for (int x = 2; x < 45; ++x) EXPECT_LT(outside_m({static_cast<double>(x), 24.5, 1.5}), 0);
  EXPECT_GT(outside_m({23, 13, 1.5}), 3);
  EXPECT_LT(map.segments.size(), 30);
  EXPECT_GE(map.portals.size(), map.segments.size()) << "the ring is closed";
  ASSERT_EQ(map.frontiers.size(), 1);
  EXPECT_LT(distance_outside(map.segments[map.frontiers[0].segment], ring.far), 2);
}

TEST(FacetMap, CoversWhatACameraFacesAndSeesWell) {
  MappedWorld mapped({{box(0, -3, 0, 20, 3, 3)}, {box(12, 0.8, 0, 12.4, 3, 3)}});
  mapped.fly({{6, 0, 1.5}, {16, 0, 1.5}});
  for (const Camera& camera : mapped.rig.colour_cameras) mapped.facets.observe(camera, level_pose({10, 0, 1.5}, 0));
  mapped.fly({{9, 0, 1.5}, {10, 0, 1.5}});
  const auto seen = [&](double x, double y) { return mapped.facets.within({x, y, 0.05}, 0.3).at(0).seen; };
  EXPECT_EQ(seen(10, 0.4), Sighting::kClose);
  EXPECT_EQ(seen(13.2, -1.2), Sighting::kNear);
  EXPECT_EQ(seen(17.2, -0.4), Sighting::kFar);
  EXPECT_EQ(seen(6.8, 0.4), Sighting::kNone) << "behind the UAV";
  EXPECT_EQ(seen(14, 2), Sighting::kNone) << "behind the wall";
}

TEST(VisitTree, TheWayHomeLeavesOutDetours) {
  VisitTree tree(Airframe().radius_m);
  const auto walk = [&](const Vec3& from, const Vec3& to) {
    for (int step = 0; step <= 50; ++step) tree.visit(from + (to - from) * step / 50, 0.1);
  };
  walk({0, 0, 0}, {10, 0, 0});
  walk({10, 0, 0}, {10, 10, 0});
  walk({10, 10, 0}, {10, 0, 0});
  walk({10, 0, 0}, {20, 0, 0});
  const std::vector<Vec3> way = tree.way_home();
  EXPECT_EQ(way.back(), Vec3::Zero());
  for (const Vec3& place : way) EXPECT_LT(place.y(), 1);
  EXPECT_NEAR(tree.time_near({10, 5, 0}, 2), 4, 1);
}

TEST(LandMap, StaysSparse) {
  LandMap map;
  for (int step = 0; step < 100; ++step) map.add({{step / 10.0, 0, 0}});
  EXPECT_EQ(map.all().size(), 4);
}

}  // namespace
}  // namespace myotis
