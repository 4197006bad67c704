// The mission's parts together, on a vehicle that is always where its trajectory says.
#include "myotis/mission/mission.h"

#include <gmock/gmock.h>

#include "tests/mission/staged_situation.h"

namespace myotis {
namespace {

using testing::HasSubstr;

struct IdealVehicle : Stage {
  explicit IdealVehicle(HollowWorld hollow_world = kCorridor, UavConfig uav_config = standing_at(kPad))
      : Stage(std::move(hollow_world), std::move(uav_config)) {
    put_at(config.T_world_start.translation());
    flown = control.prediction;
    mission.set_approval(true);
  }

  void step() {
    const Reference reference = flown.at(now + std::chrono::milliseconds(100));
    put_at(reference.position);
    control.state.velocity = reference.velocity;
    control.state.orientation = exp_rotation({0, 0, reference.heading});
    control.prediction = flown;
    control.landed =
        mission.state() == MissionState::kLanding && position().z() < config.T_world_start.translation().z();
    LocalizedScan seen = scan(4000);
    seen.lost = lost;
    monitor.heard_lidar(now, lost);
    monitor.update(now);
    health.faults = monitor.health(now).faults & kLocalizationFault;
    health.lost_for = monitor.health(now).lost_for;
    world.add(std::move(seen), {});
    const bool maps_updated = mapping.due(now);
    if (maps_updated) {
      look_down();
      world.update_around(position());
    }
    if (const auto order = mission.step({now, control, health, team, maps_updated})) flown = *order->trajectory;
  }
  void run(double span_s) {
    for (const Time end = now + duration_of(span_s); now < end;) step();
  }
  bool run_until(MissionState state) {
    while (mission.state() != state && seconds(now) < 60) step();
    return mission.state() == state;
  }
  Vec3 position() const { return control.state.position; }
  std::string texts() const {
    std::string all;
    for (const UavEvent& event : log.events()) all += event.text + "\n";
    return all;
  }

  EventLog log;
  HealthMonitor monitor{config, log};
  Mission mission{config, platform, world, log};
  Trajectory flown;
  Interval mapping{std::chrono::milliseconds(500)};
  bool lost = false;
};

const HollowWorld kLongWay{{box(0, -1.5, 0, 80, 1.5, 3)}};

TEST(Mission, HoldsStillWhileItsPoseIsLostAndLandsIfThatLasts) {
  IdealVehicle uav(kLongWay);
  ASSERT_TRUE(uav.run_until(MissionState::kExploring));
  uav.run(2);
  uav.lost = true;
  uav.step();
  const std::uint32_t revision = uav.world.dense.revision();
  uav.run(3);
  EXPECT_EQ(uav.world.dense.revision(), revision);
  EXPECT_EQ(uav.health.faults, kLocalizationFault);
  EXPECT_THAT(uav.texts(), HasSubstr("the odometry has lost its pose"));
  EXPECT_LT(uav.control.state.velocity.norm(), 0.3);

  uav.lost = false;
  uav.run(2);
  EXPECT_GT(uav.control.state.velocity.norm(), 1);
  uav.lost = true;
  EXPECT_TRUE(uav.run_until(MissionState::kFinished));
  EXPECT_THAT(uav.texts(), HasSubstr("landing: it has lost its position"));
}

TEST(Mission, TakesCommandsFromTheGroundToTheDescent) {
  IdealVehicle uav;
  const auto accepts = [&](CommandKind kind) { return uav.mission.command({.kind = kind}).accepted; };
  EXPECT_FALSE(accepts(CommandKind::kPlanToPosition));
  EXPECT_TRUE(accepts(CommandKind::kStop));
  uav.run(6);
  EXPECT_EQ(uav.mission.state(), MissionState::kWaitingForApproval);
  EXPECT_TRUE(accepts(CommandKind::kResume));

  ASSERT_TRUE(uav.run_until(MissionState::kTakingOff));
  EXPECT_TRUE(accepts(CommandKind::kReturnHome));
  ASSERT_TRUE(uav.run_until(MissionState::kLanding));
  uav.run(1);
  EXPECT_TRUE(accepts(CommandKind::kStop));
  ASSERT_TRUE(uav.run_until(MissionState::kStopped));
  EXPECT_NEAR(uav.position().z(), 1.25, 0.15);
  EXPECT_TRUE(accepts(CommandKind::kLand));
  EXPECT_TRUE(uav.run_until(MissionState::kFinished));
}

TEST(Mission, NamesThePositionThatItHasNotReached) {
  IdealVehicle uav;
  ASSERT_TRUE(uav.run_until(MissionState::kExploring));
  for (const Vec3& position : {Vec3(5, 0, 1.5), Vec3(5, 650, 1.5)}) {
    uav.mission.command({CommandKind::kPlanToPosition, position});
    uav.step();
    ASSERT_TRUE(uav.run_until(MissionState::kStopped));
    EXPECT_EQ(uav.mission.goal().has_value(), position.y() > 0);
  }
}

TEST(Mission, LeavesWhatLiesBehindTheGateUnsearched) {
  UavConfig config = standing_at(kPad);
  config.gate = Vec3(8, 0, 1.5);
  config.settings.search.least_surface_facets = 1000;
  IdealVehicle uav({{box(-60, -1.5, 0, 14, 1.5, 3)}}, config);
  EXPECT_TRUE(uav.run_until(MissionState::kFinished));
  EXPECT_THAT(uav.texts(), testing::Not(HasSubstr("within reach again")));
  EXPECT_LT((uav.position() - kPad).norm(), 0.5);
}

TEST(Mission, TakesTheNewsOfASurvivorBackAndThenSearchesOn) {
  IdealVehicle uav(kLongWay);
  while (uav.position().x() < 25 && seconds(uav.now) < 60) uav.step();
  uav.team.survivor_told_by = uav.now + std::chrono::seconds(1);
  uav.step();
  EXPECT_EQ(uav.mission.state(), MissionState::kExploring) << "a teammate will be there sooner";
  uav.team.survivor_told_by = Time::max();
  uav.config.settings.mission.carry_news = false;
  uav.step();
  EXPECT_EQ(uav.mission.state(), MissionState::kExploring);

  uav.config.settings.mission.carry_news = true;
  uav.run(6);
  EXPECT_THAT(uav.texts(), HasSubstr("returning: to tell the base of a survivor"));
  EXPECT_LT(uav.control.state.velocity.x(), -1);
  uav.team.survivor_told_by.reset();
  uav.run(4);
  EXPECT_EQ(uav.mission.state(), MissionState::kExploring);
  EXPECT_GT(uav.control.state.velocity.x(), 1);
}

TEST(Mission, TheOperatorsPositionStaysPutInTheWorldWhileTheFrameTurns) {
  IdealVehicle uav;
  ASSERT_TRUE(uav.run_until(MissionState::kExploring));
  uav.mission.follow(uav.world.follow({{.T_world_anchor = level_pose({2, 0, 0}, 0)}}));
  const Vec3 position(13, 0, 1.5);
  uav.mission.command({CommandKind::kPlanToPosition, position});
  uav.run(1);
  uav.mission.follow(uav.world.follow({{.T_world_anchor = level_pose({4, 0, 0}, radians(4))}}));
  ASSERT_TRUE(uav.run_until(MissionState::kStopped));
  EXPECT_LT((uav.world.anchoring.T_world_odom() * uav.position() - position).norm(), 0.5);
}

TEST(Mission, LandsOnThePadWhereItsAnchorHasTakenIt) {
  IdealVehicle uav(kLongWay);
  while (uav.position().x() < 12 && seconds(uav.now) < 60) uav.step();
  Anchors anchors{{}, {uav.now, level_pose(uav.position(), 0), level_pose(uav.position(), 0)}};
  uav.mission.follow(uav.world.follow(anchors));
  uav.run(1);
  // The odometry has slipped 2 m along the corridor, which shows nothing of that but its end.
  anchors.back().T_world_anchor.translation().x() -= 2;
  uav.hollow.rooms[0].translate(Vec3(2, 0, 0));
  uav.mission.follow(uav.world.follow(anchors));
  uav.mission.command({.kind = CommandKind::kReturnHome});
  ASSERT_TRUE(uav.run_until(MissionState::kFinished));
  EXPECT_LT((uav.position() - kPad - Vec3(2, 0, 0)).norm(), 0.4);
  EXPECT_THAT(uav.texts(), testing::Not(HasSubstr("no route home")));
}

TEST(HealthMonitor, CountsOnLessThanTheGaugeSaysButOnAllOfTheMissionsTime) {
  UavConfig config;
  config.mission_end = time_at(1000);
  EventLog log;
  HealthMonitor monitor(config, log);
  monitor.check(BatteryReading{time_at(0), 500}, time_at(0));
  EXPECT_DOUBLE_EQ(monitor.health(time_at(0)).time_left_s, 500);
  EXPECT_DOUBLE_EQ(monitor.health(time_at(0)).sure_time_s, 450);
  monitor.check(BatteryReading{time_at(900), 500}, time_at(900));
  EXPECT_DOUBLE_EQ(monitor.health(time_at(900)).sure_time_s, 100);
}

TEST(UavSettings, ClearancesFollowTheVehiclesRadius) {
  UavSettings settings;
  settings.fit_to(Airframe().radius_m);
  EXPECT_EQ(settings.sphere_map.min_clearance_m, SphereMapSettings().min_clearance_m);
  settings.fit_to(0.2);
  EXPECT_DOUBLE_EQ(settings.sphere_map.min_clearance_m, 0.27);
  settings = {};
  settings.fit_to(2);
  EXPECT_EQ(settings.sphere_map.min_clearance_m, 2) << "the most that the setting allows";
}

}  // namespace
}  // namespace myotis
