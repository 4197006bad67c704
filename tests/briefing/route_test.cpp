#include <gmock/gmock.h>

#include "tests/briefing/dug_world.h"

namespace myotis {
namespace {

using testing::HasSubstr;

void expect_in_the_open(const DugWorld& world, const FootRoute& route) {
  for (std::size_t i = 1; i < route.line.size(); ++i) {
    for (int part = 0; part <= 20; ++part) {
      const Vec3 point = route.line[i - 1] + part / 20.0 * (route.line[i] - route.line[i - 1]);
      ASSERT_TRUE(world.is_open(point)) << point.transpose();
    }
  }
}

TEST(FootRoutes, GoRoundWhatHasFallenAndSaySoWhenNothingLeadsRound) {
  DugWorld world{{box_of({0, -1.5, 0}, {24, 1.5, 3}), box_of({3, 0, 0}, {6, 11, 3}), box_of({3, 8, 0}, {21, 11, 3}),
                  box_of({18, 0, 0}, {21, 11, 3})}};
  const Vec3 survivor(22.5, 0, 0.4);
  EXPECT_NEAR(prepare_briefing(world.with_survivor_at(survivor)).routes.at(0).length_m, 21, 1);

  world.rubble = box_of({10, -1.5, 0}, {13, 1.5, 3});
  const Briefing round = prepare_briefing(world.with_survivor_at(survivor));
  const FootRoute& route = round.routes.at(0);
  EXPECT_TRUE(route.can_be_walked() && route.stretches.empty());
  EXPECT_NEAR(route.length_m, 35, 3);
  EXPECT_LT((route.line.back() - survivor).norm(), 2);
  expect_in_the_open(world, route);
  ASSERT_EQ(round.known.dangers.size(), 1U);
  EXPECT_EQ(round.known.dangers[0].kind, Danger::Kind::kObstruction);
  EXPECT_LT(world.rubble.exteriorDistance(round.known.dangers[0].position), 0.5);

  world.air.pop_back();
  const Briefing cut_off = prepare_briefing(world.with_survivor_at(survivor));
  EXPECT_FALSE(cut_off.routes.at(0).arrives);
  EXPECT_THAT(verdict_on(cut_off.routes[0], cut_off.known.finds[0]), HasSubstr("No way through"));
}

TEST(FootRoutes, TellTheirLowestAndNarrowestPlacesAndTheirClimbs) {
  DugWorld world{{box_of({0, -2, 0}, {5, 2, 3}), box_of({4, -2, 0}, {8, 2, 1.3}), box_of({7, -2, 0}, {11, 2, 3}),
                  box_of({10, -0.6, 0}, {14, 0.6, 3})}};
  for (int stair = 0; stair <= 12; ++stair) {
    world.air.push_back(box_of({13 + 0.4 * stair, -2, 0.2 * stair}, {19 + 0.4 * stair, 2, 5.4}));
  }
  // Each step is dug only as far as the next begins.
  for (std::size_t i = 4; i + 1 < world.air.size(); ++i) world.air[i].max().x() = world.air[i + 1].min().x();
  world.air[4].min().x() = 12.5;
  const Briefing briefing = prepare_briefing(world.with_survivor_at({22.5, 0, 2.8}));
  const FootRoute& route = briefing.routes.at(0);
  EXPECT_TRUE(route.can_be_walked());
  EXPECT_NEAR(route.lowest.size_m, 1.3, 0.2);
  EXPECT_NEAR(route.lowest.position.x(), 6, 1.5);
  EXPECT_NEAR(route.narrowest.size_m, 1.2, 0.3);
  EXPECT_NEAR(route.narrowest.position.x(), 11.8, 1.3);
  ASSERT_EQ(route.stretches.size(), 1U);
  EXPECT_NEAR(route.stretches[0].rise_m, 2.4, 0.3);
  EXPECT_EQ(briefing.levels.size(), 1U);
  expect_in_the_open(world, route);
}

TEST(FootRoutes, SayThatAShaftCannotBeWalkedAndEachLevelGetsItsPlan) {
  const DugWorld world{
      .air = {box_of({0, -1.5, 0}, {11, 1.5, 3}), box_of({9, -1, 0}, {11, 1, 12}), box_of({1, -1.5, 9}, {11, 1.5, 12})},
      .unsearched = box_of({1, -2, 8}, {5, 2, 10})};
  const Briefing briefing = prepare_briefing(world.with_survivor_at({3, 0, 9.4}));
  const FootRoute& route = briefing.routes.at(0);
  EXPECT_TRUE(route.arrives);
  EXPECT_FALSE(route.can_be_walked());
  ASSERT_EQ(route.stretches.size(), 1U);
  EXPECT_NEAR(route.stretches[0].rise_m, 9, 0.3);
  EXPECT_THAT(verdict_on(route, briefing.known.finds[0]), testing::ContainsRegex("Shaft.*cannot be walked"));
  expect_in_the_open(world, route);

  ASSERT_EQ(briefing.levels.size(), 2U);
  EXPECT_EQ(level_at(briefing.levels, 1.5), 0U);
  EXPECT_EQ(level_at(briefing.levels, 9), 1U);
  ASSERT_EQ(briefing.known.dangers.size(), 1U);
  EXPECT_THAT(briefing.known.dangers[0].text, HasSubstr("drops by 9 m"));
  ASSERT_EQ(briefing.unsearched.size(), 1U);
  EXPECT_NEAR(briefing.unsearched[0].area_m2, 10, 3);
}

}  // namespace
}  // namespace myotis
