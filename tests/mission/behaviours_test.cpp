#include <gmock/gmock.h>

#include "myotis/mission/backtracking.h"
#include "myotis/mission/go_to_position.h"
#include "myotis/mission/landing_approach.h"
#include "myotis/mission/returning.h"
#include "myotis/mission/searching.h"
#include "tests/mission/staged_situation.h"

namespace myotis {
namespace {

using GoalKind = MotionGoal::Kind;

/// Puts the UAV wherever the behaviour sends it, until that ends.
Decision follow(
    Stage& stage, Behaviour& behaviour, const std::function<void()>& sense = [] {}) {
  Decision decision;
  for (int step = 0; step < 300 && decision.outcome == Outcome::kRunning; ++step) {
    stage.wait(0.4);
    sense();
    decision = behaviour.step(stage.situation());
    if (decision.goal.kind == GoalKind::kRoute) stage.put_at(decision.goal.stops.front().position);
  }
  return decision;
}

TEST(GoToPosition, TellsArrivingFromEndingShort) {
  Stage stage;
  stage.fly_to({16, 0, 1.25});
  GoToPosition near({8, 0, 1.5});
  EXPECT_EQ(follow(stage, near).outcome, Outcome::kSucceeded);

  GoToPosition far({670, 0, 1.5});
  const Decision end = follow(stage, far);
  EXPECT_EQ(end.outcome, Outcome::kFailed);
  EXPECT_THAT(end.reason, testing::MatchesRegex("65[0-2]\\.[0-9] m short of the position"));
  EXPECT_EQ(end.events.size(), 1);
}

TEST(GoToPosition, WaitsForAMapThatHasOnlyBegun) {
  Stage stage;
  GoToPosition gate({13, 0, 1.5});
  EXPECT_EQ(follow(stage, gate).outcome, Outcome::kFailed);
  EXPECT_NEAR(seconds(stage.now), 10, 1);
}

TEST(LandingApproach, TakesThePadThoughItIsSteeperThanASafeSpot) {
  UavConfig config = standing_at(kPad);
  config.T_world_start.linear() = exp_rotation({0, radians(19), 0}).toRotationMatrix();
  Stage stage(kCorridor, config);
  stage.fly_to({3, 0, 1.25});
  const Vec3 normal = config.T_world_start.linear().col(2);
  LandingApproach approach;
  const auto look = [&] {
    stage.look_down(
        [&](const Vec3& ray) { return (kPad - stage.control.state.position).dot(normal) / ray.dot(normal); });
  };
  EXPECT_EQ(follow(stage, approach, look).outcome, Outcome::kSucceeded);
  EXPECT_LT((stage.control.state.position - kPad).head<2>().norm(), 0.01);
}

TEST(LandingApproach, LooksForOtherFloorWhenItsPadIsRejected) {
  Stage stage;
  stage.fly_to({10, 0, 1.25});
  stage.fly_to({3, 0, 1.25});
  stage.hollow.solids.push_back(box(1.9, -0.2, 0, 2.1, 0.2, 0.25));
  LandingApproach approach;
  EXPECT_EQ(follow(stage, approach, [&] { stage.look_down(); }).outcome, Outcome::kSucceeded);
  EXPECT_GT((stage.control.state.position - kPad).head<2>().norm(), 0.8);
}

TEST(LandingApproach, EndsOverItsPadWhenNoFloorIsSafe) {
  Stage stage;
  stage.fly_to({10, 0, 1.25});
  LandingApproach approach;
  const auto rubble = [&] {
    stage.look_down([&](const Vec3& ray) {
      return stage.hollow.range(stage.control.state.position, ray) + stage.random.uniform(0, 0.4);
    });
  };
  EXPECT_EQ(follow(stage, approach, rubble).reason, "no safe spot found; on its pad");
  EXPECT_LT((stage.control.state.position - kPad).head<2>().norm(), 0.01);
  EXPECT_LT(seconds(stage.now), 30);
}

struct SeekerWithNowhereToGo final : Behaviour {
  Decision step(const Situation& /*situation*/) override { return {.outcome = Outcome::kSucceeded}; }
  Decision give_up(const Situation& /*situation*/) override { return {}; }
};

TEST(Returning, TriesTheRouteTheTrailAndSeekingAndThenEnds) {
  Stage stage;
  stage.fly_to({12, 0, 1.25});
  SeekerWithNowhereToGo seeker;
  Returning returning(seeker);
  EXPECT_EQ(returning.step(stage.situation()).goal.stops.at(0).position, stage.home.target);

  const Trail trail = returning.give_up(stage.situation()).goal.trail;
  EXPECT_LT((trail->back() - stage.home.target).norm(), 0.1);
  EXPECT_EQ(returning.step(stage.situation()).goal.trail, trail) << "the route that failed is not believed";
  returning.give_up(stage.situation());
  EXPECT_TRUE(returning.is_seeking());
  EXPECT_EQ(returning.step(stage.situation()).goal.kind, GoalKind::kTrail);
  returning.give_up(stage.situation());
  EXPECT_EQ(returning.step(stage.situation()).outcome, Outcome::kFailed);

  stage.put_at({4, 0, 1.25});
  EXPECT_EQ(returning.step(stage.situation()).outcome, Outcome::kSucceeded);
}

TEST(Returning, RetracesItsWayOnlyAsFarAsTheOperatorsBlock) {
  Stage stage;
  stage.fly_to({14, 0, 1.25});
  stage.home.has_route = false;
  stage.keep_outs.add({KeepOut::Owner::kDetour, {{11, 0, 1}, 1, 4}});
  SeekerWithNowhereToGo seeker;
  Returning returning(seeker);
  EXPECT_LT(returning.step(stage.situation()).goal.trail->back().x(), 3);
  stage.keep_outs.add({KeepOut::Owner::kOperator, {{6, 0, 1}, 2, 4}});
  EXPECT_NEAR(returning.step(stage.situation()).goal.trail->back().x(), 9.3, 0.9);
}

TEST(Backtracking, RetracesItsTrailAndMarksTheFogUntilItIsClear) {
  Stage stage;
  stage.fly_to({12, 0, 1.25});
  Backtracking backtracking;
  const auto step = [&](double x, bool in_fog) {
    stage.put_at({x, 0, 1.25});
    stage.world.add(
        LocalizedScan{.origin = stage.control.state.position, .in_fog = in_fog, .foggy_returns = stage.scan().points},
        {});
    return std::pair(backtracking.step(stage.situation()), backtracking.give_up(stage.situation()).outcome);
  };
  const auto [first, if_stuck] = step(12, true);
  EXPECT_EQ(first.goal.kind, GoalKind::kBlindTrail);
  EXPECT_EQ(first.keep_outs.at(0).owner, KeepOut::Owner::kFog);
  EXPECT_EQ(if_stuck, Outcome::kFailed);
  EXPECT_EQ(step(10, false).first.goal.trail, first.goal.trail);
  EXPECT_EQ(step(8.5, false).first.outcome, Outcome::kSucceeded);
}

struct SearchStage : Stage {
  SearchStage() : Stage({{box(0, -1.5, 0, 60, 1.5, 3)}}) { fly_to({6, 0, 1.25}); }
  Decision step() {
    wait(0.5);
    searching.think(situation(), Searching::Scope::kWithinBattery);
    return searching.step(situation());
  }
  Searching searching{config, world.search_maps(keep_outs)};
};

TEST(Searching, FliesToAFrontierAndToAnotherGoalAfterGivingThatUp) {
  SearchStage stage;
  const Vec3 first = stage.step().goal.stops.at(0).position;
  EXPECT_GT(first.x(), 10);
  EXPECT_TRUE(stage.searching.take_fresh_goal({}));
  EXPECT_FALSE(stage.searching.take_fresh_goal({})) << "it turns back only once for a goal";
  stage.searching.give_up(stage.situation());
  EXPECT_NE(stage.step().goal.stops.at(0).position, first);
}

TEST(Searching, GoesBackToWhereItsFrontiersRanOutBesideATeammate) {
  SearchStage stage;
  stage.step();
  const Vec3 crowded = stage.control.state.position;
  stage.traffic.bodies.push_back({crowded + Vec3(4, 0, 0), crowded + Vec3(4, 0, 0)});
  stage.health.sure_time_s = 20;
  stage.step();
  stage.traffic = {};
  stage.put_at({2, 0, 1.25});
  EXPECT_EQ(stage.step().goal.stops.at(0).position, crowded);
  stage.put_at(crowded);
  EXPECT_EQ(stage.step().goal.kind, MotionGoal::hold().kind);
}

TEST(Searching, WaitsOnlySoLongForATeammateThatMayBeWaitingForIt) {
  SearchStage stage;
  stage.step();
  const Vec3 beside = stage.control.state.position + Vec3(2, 0, 0);
  stage.traffic.bodies.push_back({beside, beside});
  stage.health.sure_time_s = 20;
  for (int step = 0; step < 20; ++step) EXPECT_EQ(stage.step().outcome, Outcome::kRunning);
  EXPECT_EQ(stage.step().outcome, Outcome::kSucceeded);
}

TEST(Searching, EndsWhenTheBatteryLeavesNoGoalWithinReach) {
  SearchStage stage;
  stage.health.sure_time_s = 20;
  for (int step = 0; step < 8; ++step) EXPECT_EQ(stage.step().outcome, Outcome::kRunning);
  EXPECT_EQ(stage.step().outcome, Outcome::kSucceeded);
}

}  // namespace
}  // namespace myotis
