#include <gtest/gtest.h>

#include "myotis/search/goal_planner.h"
#include "myotis/search/information.h"
#include "myotis/search/path_enhancement.h"
#include "myotis/search/second_look.h"
#include "tests/mapping/hollow_world.h"

namespace myotis {
namespace {

/// A long corridor, of which the UAV has flown the stretch around x = 0.
struct Searched : MappedWorld {
  Searched() : MappedWorld({{box(-60, -2.5, 0, 60, 2.5, 3.5)}}) { fly({{-3, 0, 1.5}, {3, 0, 1.5}, {0, 0, 1.5}}); }

  SearchMaps maps() const { return {spheres, facets, visits, rig.colour_cameras, keep_outs}; }

  /// The goal of a UAV at x = 0 that is heading for +x.
  std::optional<Viewpoint> goal_of(GoalPlanner& planner, double budget = 1e4) {
    now += std::chrono::seconds(5);
    const Vec3 home(-2, 0, 1.5);
    planner.update({{.time = now, .position = {0, 0, 1.5}}, {2, 0, 1.5}, home, home, budget});
    return planner.goals().empty() ? std::nullopt : std::optional(planner.goals().front());
  }

  Time now;
};

/// A teammate's map of the corridor from `from_x` to `to_x`.
std::shared_ptr<LtvMap> corridor_map(int from_x, int to_x) {
  auto map = std::make_shared<LtvMap>();
  for (int x = from_x; x < to_x; x += 10) {
    if (!map->segments.empty()) map->portals.emplace_back(map->segments.size() - 1, map->segments.size());
    map->segments.push_back({{x + 5.0, 0, 1.75}, {5, 2.5, 1.75}, 0, 0.9});
  }
  return map;
}

TEST(Information, UnknownSpaceIsSeenFromTheFrontierOnly) {
  const Searched searched;
  EXPECT_EQ(unknown_share(searched.field, {0, 0, 1.5}), 0);
  EXPECT_GT(unknown_share(searched.field, {13, 0, 1.5}), 0.04);
}

TEST(GoalPlanner, FliesOnToTheFrontierAheadAndTurnsWhenThatIsGivenUp) {
  Searched searched;
  GoalPlanner planner({}, Strategy::kGreedy, searched.maps(), 1);
  const Viewpoint first = searched.goal_of(planner).value();
  EXPECT_EQ(first.kind, Viewpoint::Kind::kFrontier);
  EXPECT_GT(first.position.x(), 5);
  for (int tries = 0; tries < 8 && searched.goal_of(planner).value().position.x() > 0; ++tries) planner.give_up("test");
  EXPECT_LT(searched.goal_of(planner).value().position.x(), -5);
  EXPECT_FALSE(planner.take_notes().empty());
}

TEST(GoalPlanner, ChoosesNothingBeyondItsBudgetAndFollowsTheOperator) {
  Searched searched;
  GoalPlanner planner({}, Strategy::kDeadEnd, searched.maps(), 1);
  EXPECT_FALSE(searched.goal_of(planner, -1));
  planner.set_attraction(Vec3(-50, 0, 1.5));
  EXPECT_LT(searched.goal_of(planner).value().position.x(), -5);
}

TEST(GoalPlanner, AUsersRewardHasTheLastWord) {
  Searched searched;
  GoalPlanner planner({}, Strategy::kGreedy, searched.maps(), 1);
  planner.set_reward([](const GoalCandidate& goal) { return 100 - goal.position.x(); });
  EXPECT_LT(searched.goal_of(planner).value().position.x(), -5);
  planner.set_reward([](const GoalCandidate& /*goal*/) { return std::nullopt; });
  for (int updates = 0; updates < 10; ++updates) searched.goal_of(planner);
  EXPECT_FALSE(searched.goal_of(planner));
}

TEST(GoalPlanner, ViewpointsLoseTheirValueWhereItHasLongBeen) {
  Searched searched;
  for (int x = 4; x < 20; ++x) searched.visits.visit({static_cast<double>(x), 0, 1.5}, 30);
  GoalPlanner planner({}, Strategy::kGreedy, searched.maps(), 1);
  EXPECT_LT(searched.goal_of(planner).value().position.x(), 0);
}

TEST(GoalPlanner, LeavesATeammatesGroundUnlessItLeadsToTheOnlyFrontier) {
  Searched searched;
  GoalPlanner planner({}, Strategy::kGreedy, searched.maps(), 1);
  planner.set_team({{corridor_map(0, 60)}});
  EXPECT_LT(searched.goal_of(planner).value().position.x(), -5);

  const auto whole = corridor_map(-60, 60);
  whole->frontiers.push_back({{58, 0, 1.5}, 80, 11});
  planner.set_team({{whole}});
  const Viewpoint goal = searched.goal_of(planner).value();
  EXPECT_EQ(goal.kind, Viewpoint::Kind::kFrontier);
  EXPECT_GT(goal.position.x(), 5);
}

TEST(GoalPlanner, ATourStaysWithinItsBudgetAndGivesWayToAUsersReward) {
  Searched searched;
  GoalPlanner planner({}, Strategy::kTour, searched.maps(), 1, Objective::kVolume);
  EXPECT_FALSE(searched.goal_of(planner, -1));
  const Viewpoint toured = searched.goal_of(planner).value();
  EXPECT_EQ(toured.kind, Viewpoint::Kind::kFrontier);
  planner.set_reward([&](const GoalCandidate& goal) { return 200 - toured.position.x() * goal.position.x(); });
  EXPECT_LT(searched.goal_of(planner).value().position.x() * toured.position.x(), 0);
}

TEST(GoalPlanner, ATourLeavesAFrontierToTheTeammateThatIsAhead) {
  for (const double side : {-1.0, 1.0}) {
    Searched searched;
    GoalPlanner planner({}, Strategy::kTour, searched.maps(), 1, Objective::kVolume);
    planner.set_team({{std::make_shared<LtvMap>(), Vec3(side * 22, 0, 1.5), Vec3(side * 12, 0, 1.5)}}, {0, 0, 1.5});
    EXPECT_LT(side * searched.goal_of(planner).value().position.x(), -5);
  }
}

TEST(GoalPlanner, UnderTheVolumeObjectiveSurfaceIsNoGoal) {
  for (const Objective objective : {Objective::kArtifacts, Objective::kVolume}) {
    MappedWorld room({{box(-6, -4, 0, 6, 4, 3)}});
    room.fly({{-3, 0, 1.5}, {3, 0, 1.5}});
    GoalPlanner planner({}, Strategy::kTour,
                        {room.spheres, room.facets, room.visits, room.rig.colour_cameras, room.keep_outs}, 1,
                        objective);
    const Vec3 here(0, 0, 1.5);
    planner.update({{.position = here}, here, here, here, 1e4});
    EXPECT_EQ(planner.goals().empty(), objective == Objective::kVolume);
  }
}

TEST(Information, UnknownSpaceFromWhichNothingReturnsDoesNotCount) {
  Searched searched;
  std::vector<LidarPoint> behind;
  for (int ray = 0; ray < 20000; ++ray) {
    const Vec3f direction = searched.random.direction().cast<float>();
    if (direction.x() < 0.3F) behind.push_back({direction});
  }
  const BlankView view(behind, {}, level_pose({0, 0, 1.5}, 0));
  const auto is_blank = [&](const Vec3& place) { return view.is_blank(place); };
  EXPECT_GT(unknown_share(searched.field, {13, 0, 1.5}), 0.04);
  EXPECT_EQ(unknown_share(searched.field, {13, 0, 1.5}, is_blank), 0);
  EXPECT_EQ(unknown_share(searched.field, {-13, 0, 1.5}, is_blank), unknown_share(searched.field, {-13, 0, 1.5}));
}

TEST(TeamMaps, AClaimGrowsWhileATeammateSearchesUnheard) {
  const Searched searched;
  const auto claim_at = [&](double x, double unheard_s) {
    TeamMaps team;
    team.update({{corridor_map(100, 150), Vec3(150, 0, 1.5), Vec3(140, 0, 1.5), unheard_s}}, searched.maps(), {});
    return team.claim_on({x, 0, 1.5});
  };
  EXPECT_EQ(claim_at(190, 0), 0);
  EXPECT_GT(claim_at(190, 100), claim_at(155, 0));
  EXPECT_GT(claim_at(155, 0), 0);
}

TEST(TeamMaps, AFrontierCountsUntilAnotherMapHasGonePastIt) {
  const Searched searched;
  const auto first = corridor_map(100, 150);
  first->frontiers.push_back({{148, 0, 1.5}, 80, 4});
  const Vec3 inside(105, 0, 1.5);
  TeamMaps team;
  team.update({{first}, {first}}, searched.maps(), {});
  EXPECT_EQ(team.explored(inside), 1);
  EXPECT_EQ(team.explored({105, 10, 1.5}), 0);
  EXPECT_TRUE(team.is_covered(inside));
  EXPECT_NEAR(team.onward(inside).value().reward.value, 80 - 1.5 * 40, 1) << "both stopped at the same place";

  const auto second = corridor_map(140, 200);
  team.update({{first}, {second}}, searched.maps(), {});
  EXPECT_FALSE(team.onward(inside));
  first->segments[2].coverage = 0.1;
  team.update({{first}, {second}}, searched.maps(), {});
  EXPECT_NEAR(team.onward(inside).value().cost, 1.5 * 20, 1) << "the poorly covered segment";
}

TEST(RewardFunction, TheDeadEndStrategyPrefersTheDeeperOfTwoEqualGoals) {
  const Viewpoint viewpoint{.gain = 0.1, .value = 80};
  const auto lead_of_deeper = [&](Strategy strategy) {
    const RewardFunction reward{{}, strategy};
    return reward(viewpoint, {20, 20, 1000}, {})->value - reward(viewpoint, {20, -20, 1000}, {})->value;
  };
  EXPECT_EQ(lead_of_deeper(Strategy::kGreedy), 0);
  EXPECT_GT(lead_of_deeper(Strategy::kDeadEnd), 0);
}

TEST(PathEnhancement, SwervesTowardsTheFloorThatIsStillUnseen) {
  MappedWorld mapped({{box(0, -6, 0, 24, 6, 3)}});
  mapped.fly({{2, 0, 1.5}, {20, 0, 1.5}});
  const Camera& down = mapped.rig.colour_cameras[3];
  for (int x = 0; x < 24; ++x) {
    for (const double y : {-5.0, -3.0, -1.0})
      mapped.facets.observe(down, level_pose({static_cast<double>(x), y, 2.5}, 0));
  }
  std::vector<Vec3> path(30);
  for (int i = 0; i < 30; ++i) path[i] = {4 + 0.45 * i, 0, 1.5};
  EXPECT_GT(enhance_path({mapped.spheres, mapped.facets, mapped.visits, mapped.rig.colour_cameras, mapped.keep_outs},
                         path, {})
                .left_m,
            0);
}

TEST(SecondLook, GoesCloseToAPhoneAndGivesUpWhenNothingIsThere) {
  const Searched searched;
  const std::vector<LookTarget> targets{{7, {3, 2, 0.06}, {0.08, 0.16, 0.01}, {0, 0, 1.5}, 1}};
  SecondLook look(searched.maps());
  VehicleState state{.position = {0, 0, 1.5}};
  const LookPose pose = look.update(state, targets).value();
  EXPECT_LT((pose.position - targets[0].position).norm(), 2.2);
  EXPECT_GT(searched.field.clearance(pose.position, 1), 0.69);

  state = {.position = pose.position, .orientation = exp_rotation({0, 0, pose.heading})};
  EXPECT_TRUE(look.update(state, targets));
  state.time += std::chrono::seconds(2);
  EXPECT_FALSE(look.update(state, targets));
  EXPECT_EQ(look.take_dismissed(), std::vector<std::uint32_t>{7});
}

}  // namespace
}  // namespace myotis
