#include "myotis/planning/navigator.h"

#include <gtest/gtest.h>

#include "myotis/planning/grid_search.h"
#include "myotis/planning/polyline.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {
namespace {

/// A navigator whose trajectories are flown exactly.
struct NavigatedWorld : MappedWorld {
  NavigatedWorld(HollowWorld hollow, const Vec3& from, const Vec3& to)
      : MappedWorld(std::move(hollow)), position(from) {
    fly({from, to});
    flown = {now, std::chrono::seconds(1), {{.position = from}}};
  }

  void run(double span_s, const Traffic& traffic = {}) {
    for (const Time end = now + duration_of(span_s); now < end; now += std::chrono::milliseconds(100)) {
      position = flown.at(now).position;
      least_clearance_m = std::min(least_clearance_m, field.clearance(position, 2));
      top_speed_mps = std::max(top_speed_mps, flown.at(now).velocity.norm());
      if (const auto next = navigator.step(now, flown, traffic, keep_outs)) flown = *next;
    }
  }

  Navigator navigator{{}, {}, 0.38, spheres};
  Time now;
  Trajectory flown;
  Vec3 position;
  double least_clearance_m = 2;
  double top_speed_mps = 0;
};

const HollowWorld kLongCorridor{{box(0, -1.5, 0, 30, 1.5, 3)}};
const MotionGoal kBlindFlight{
    .kind = MotionGoal::Kind::kBlindTrail,
    .trail = std::make_shared<const std::vector<Vec3>>(std::vector<Vec3>{{2, 0, 1.5}, {14, 0, 1.5}})};

TEST(GridSearch, FindsTheWayRoundAWallOrTheNearestPlace) {
  MappedWorld mapped({{box(0, -3, 0, 10, 3, 3)}, {box(5, -3, 0, 5.3, 1, 3)}});
  for (const Vec3& eye : {Vec3(2, 0, 1.5), Vec3(5, 2, 1.5), Vec3(8, 0, 1.5)}) mapped.sense(eye, 4);
  const auto towards = [&](const Vec3& goal) {
    return search_grid(mapped.field, {{3, -1, 1.5}, 0.5, [&](const Vec3& at) { return (at - goal).norm() - 0.3; }});
  };
  const GridPath round = towards({8, -1, 1.5});
  EXPECT_TRUE(round.complete);
  for (const Vec3& point : subdivided(round.points, 0.1)) EXPECT_GT(mapped.field.clearance(point, 1), 0.45);
  const GridPath short_of_it = towards({-3, -1, 1.5});
  EXPECT_FALSE(short_of_it.complete);
  EXPECT_LT(short_of_it.points.back().x(), 0.9);
}

TEST(PathRelaxation, PushesAPathOffTheWall) {
  MappedWorld mapped(kLongCorridor);
  mapped.fly({{2, 0, 1.5}, {14, 0, 1.5}});
  const std::vector<Vec3> hugging{{2, 0.95, 1.5}, {14, 0.95, 1.5}};
  const std::vector<Vec3> path = relaxed(mapped.field, hugging, {.comfort_m = 1.4});
  EXPECT_EQ(path.front(), hugging.front());
  EXPECT_LT((path.back() - hugging.back()).norm(), 1e-9);
  EXPECT_GT(mapped.field.clearance(point_along(path, 6), 2), 1.15);
}

TEST(Navigator, FliesFastInTheOpenAndThroughTheMiddleOfADoor) {
  NavigatedWorld flight(corridor_with_door(1.2), {2, 0.07, 1.2}, {18, 0.07, 1.2});
  flight.navigator.follow({MotionGoal::Kind::kRoute, {{{18, 0.5, 1.5}, 2.0}}});
  flight.run(18);
  EXPECT_LT((flight.position - Vec3(18, 0.5, 1.5)).norm(), 0.1);
  EXPECT_NEAR(flight.flown.at(flight.now).heading, 2, 0.05);
  EXPECT_GT(flight.least_clearance_m, 0.5);
  EXPECT_GT(flight.top_speed_mps, 2.5);
}

TEST(Navigator, StopsForAWallThatAppearsAndSaysHowFarItHasLeft) {
  NavigatedWorld flight(kLongCorridor, {2, 0, 1.5}, {28, 0, 1.5});
  flight.navigator.follow(MotionGoal::to({28, 0, 1.5}));
  flight.run(3);
  flight.world.solids.push_back(box(flight.position.x() + 4.5, -2, 0, 25, 2, 3));
  flight.sense(flight.position);
  flight.run(10);
  EXPECT_GT(flight.least_clearance_m, 0.42);
  EXPECT_GT(flight.navigator.status().remaining_m.value(), 10);
  EXPECT_LT(flight.flown.at(flight.now).velocity.norm(), 0.1);
}

TEST(Navigator, StopsShortOfATeammateEvenWhenBlind) {
  NavigatedWorld world(kLongCorridor, {2, 0, 1.5}, {14, 0, 1.5});
  world.navigator.follow(kBlindFlight);
  const Vec3 teammate(8, 0, 1.5);
  world.run(10, {.bodies = {{teammate, teammate, Vec3::Zero(), 0.85}}});
  EXPECT_NEAR(world.position.x(), 6.4, 0.5);
}

TEST(LocalPlanner, LeavesAMoversWayBrisklyAndWithoutTurningRound) {
  MappedWorld mapped({{box(0, -4, 0, 12, 4, 2.4)}});
  mapped.fly({{3, -2, 1.2}, {6, 0, 1.2}, {9, 2, 1.2}});
  const SweptVolume body{{5, 0, 0.6}, {5.3, 0, 0.6}, {0.2, 0.4, 0.6}, 0.05};
  const SweptVolume lane{{4, 0, 0.6}, {9, 0, 0.6}, body.half_size, 0.2, true};
  const Reference crossing{.position = {6.1, 0.2, 1.2}, .velocity = {0, -1, 0}};
  const std::vector<Stop> guide{{crossing.position}};
  const LocalPath path = LocalPlanner({}, 0.47, mapped.field).plan(crossing, guide, {{body}, {lane}}, {});
  EXPECT_LT(path.waypoints.back().position.y(), -1);
  EXPECT_GE(path.waypoints.front().speed_limit_mps, 1.2);
}

TEST(LocalPlanner, SetsOutAlongANarrowPassageThatIsBlockedFarAhead) {
  MappedWorld mapped({{box(0, -0.55, 0, 12, 0.55, 2.4)}});
  mapped.fly({{1, 0.07, 1.2}, {10, 0.07, 1.2}});
  const std::vector<Stop> guide{{{4, 0.07, 1.2}}, {{8, 0.07, 1.2}}, {{14, 0.07, 1.2}}};
  const LocalPath path = LocalPlanner({}, 0.45, mapped.field).plan({.position = {1, 0.07, 1.2}}, guide, {}, {});
  EXPECT_GT(path.waypoints.back().position.x(), 7);
}

TEST(Navigator, GoesOnWithItsTrailAfterAHold) {
  NavigatedWorld flight(kLongCorridor, {2, 0, 1.5}, {20, 0, 1.5});
  const std::vector<Vec3> line{{2, 0, 1.5}, {26, 0, 1.5}};
  const MotionGoal along = MotionGoal::along(std::make_shared<const std::vector<Vec3>>(subdivided(line, 1)));
  flight.navigator.follow(along);
  flight.run(4);
  flight.navigator.follow(MotionGoal::hold());
  flight.run(3);
  const double x = flight.position.x();
  ASSERT_GT(x, 10);
  flight.navigator.follow(along);
  flight.run(2);
  EXPECT_GT(flight.position.x(), x + 1);
}

TEST(Navigator, FliesBlindNoFurtherThanItsLimit) {
  NavigatedWorld flight(kLongCorridor, {2, 0, 1.5}, {14, 0, 1.5});
  flight.navigator.follow(kBlindFlight);
  flight.run(3);
  const double x = flight.position.x();
  ASSERT_GT(x, 4);
  MotionGoal limited = kBlindFlight;
  limited.blind_limit_m = 0;
  flight.navigator.follow(limited);
  flight.run(3);
  EXPECT_LT(flight.position.x(), x + 0.7);
}

TEST(Navigator, BacksOutOfALaneThatFillsThePassage) {
  NavigatedWorld flight({{box(0, -1, 0, 30, 1, 2.2)}}, {12, 0, 1.1}, {28, 0, 1.1});
  const SweptVolume body{{7, 0, 1.1}, {7, 0, 1.1}, Vec3::Zero(), 0.85};
  flight.run(8, {{body}, {{body.from, {16, 0, 1.1}, Vec3::Zero(), 1.05}}});
  EXPECT_GT(flight.position.x(), 17);
  EXPECT_FALSE(flight.navigator.status().path.cornered);
  flight.run(3, {{body}, {{body.from, {30, 0, 1.1}, Vec3::Zero(), 1.05}}});
  EXPECT_TRUE(flight.navigator.status().path.cornered);
}

}  // namespace
}  // namespace myotis
