// Short whole flights, each through one thing that has brought UAVs down or that an operator relies on.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

/// A room at each end of a corridor from x = 6 to 24.
std::string dumbbell(double half_width_m, double height_m) {
  return fmt::format(R"(
detector: modelled
world:
  boxes:
  - {{min: [-1, -4, -1], max: [31, 4, 0]}}
  - {{min: [-1, -4, {1}], max: [31, 4, 5]}}
  - {{min: [-1, -4, 0], max: [0, 4, 5]}}
  - {{min: [30, -4, 0], max: [31, 4, 5]}}
  - {{min: [-1, -4, 0], max: [31, -3, 5]}}
  - {{min: [-1, 3, 0], max: [31, 4, 5]}}
  - {{min: [6, -4, 0], max: [24, -{0}, 5]}}
  - {{min: [6, {0}, 0], max: [24, 4, 5]}}
uavs: [{{name: one, start: [3, 0, 1]}}]
duration_s: 150
battery_s: 130
settings: {{search: {{least_surface_facets: 12}}}}
)",
                     half_width_m, height_m);
}

class Behaviour : public testing::Test {
 protected:
  /// Flies, and expects every UAV to land.
  void fly(const std::vector<std::string>& overrides, const std::string& world = dumbbell(1.5, 3)) {
    const Scenario scenario = load_scenario(folder_.write("world.yaml", world), overrides);
    run_ = fly_mission(scenario, build_scene(scenario), {.threads = 1});
    for (const RunRecord::Flight& flight : run_.flights) {
      EXPECT_EQ(flight.outcome, RunRecord::Outcome::kLanded) << flight.crash_cause << "\n" << log();
    }
  }

  /// Without the goals.
  std::string log() const {
    std::string text;
    for (const RunRecord::Flight& flight : run_.flights) {
      for (const UavEvent& event : flight.onboard.events) {
        if (event.kind == UavEvent::Kind::kGoalChosen || event.kind == UavEvent::Kind::kGoalDropped) continue;
        text += fmt::format("{} at {:.1f} s, x {:.1f}: {}\n", flight.name, seconds(event.time), event.position.x(),
                            event.text);
      }
    }
    return text;
  }

  Vec3 end(std::size_t uav = 0) const { return run_.flights.at(uav).truth.back().T_world_body.translation(); }

  /// The least and the greatest x flown from `from_s` on.
  std::pair<double, double> reach(std::size_t uav = 0, double from_s = 0) const {
    Box flown;
    for (const RunRecord::Sample& sample : run_.flights.at(uav).truth) {
      if (seconds(sample.time) >= from_s) flown.extend(sample.T_world_body.translation());
    }
    return {flown.min().x(), flown.max().x()};
  }

  ScratchFolder folder_;
  RunRecord run_;
};

class FailingSensor : public Behaviour,
                      public testing::WithParamInterface<std::tuple<const char*, const char*, const char*>> {};

TEST_P(FailingSensor, EndsInALandingAndIsNamed) {
  const auto [sensor, kind, name] = GetParam();
  fly({fmt::format("faults=[{{uav: one, sensor: {}, kind: {}, from_s: 9}}]", sensor, kind)});
  EXPECT_THAT(log(), HasSubstr(fmt::format("{} gives no usable readings", name)));
  EXPECT_LT(run_.flights[0].flight_s, 40) << log();
}

INSTANTIATE_TEST_SUITE_P(Sensors, FailingSensor,
                         testing::Values(std::tuple("lidar", "silent", "LiDAR"), std::tuple("lidar", "nan", "LiDAR"),
                                         std::tuple("imu", "nan", "IMU"), std::tuple("depth", "nan", "depth camera 2"),
                                         std::tuple("cameras", "silent", "colour camera 1"),
                                         std::tuple("battery", "nan", "battery gauge")),
                         [](const auto& test) {
                           return fmt::format("{}_{}", std::get<0>(test.param), std::get<1>(test.param));
                         });

TEST_F(Behaviour, SearchesThroughFogOnceClearAirIsUsedUp) {
  fly({"hazards=[{kind: fog, min: [10, -3, 0], max: [18, 3, 3]}]",
       "artifacts=[{class: survivor, position: [28, 2, 0]}]"});
  EXPECT_THAT(log(), HasSubstr("searching on through fog"));
  EXPECT_TRUE(run_.artifacts.at(0).scored) << log();
  EXPECT_LT(end().x(), 5);
}

TEST_F(Behaviour, BacksOutOfFogAndStaysOutIfTold) {
  fly({"hazards=[{kind: fog, min: [12, -3, 0], max: [20, 3, 3], trigger: {min: [14, -3, 0], max: [16, 3, 3]}}]",
       "settings.search.through_fog=false"});
  EXPECT_THAT(log(), HasSubstr("backtracking"));
  EXPECT_LT(reach().second, 20) << log();
  EXPECT_LT(end().x(), 5);
}

constexpr std::string_view kFogBehind =
    "{kind: fog, min: [8, -3, 0], max: [16, 3, 3], trigger: {min: [20, -3, 0], max: [22, 3, 3]}}";
constexpr std::string_view kRockfallBehind =
    "{kind: rockfall, min: [9, -2, 0], max: [11, 2, 3], trigger: {min: [20, -3, 0], max: [22, 3, 3]}}";

TEST_F(Behaviour, CrossesFogThatHasRisenOnTheOnlyWayHome) {
  // A hiccup of the LiDAR in mid-fog must not lose the trail.
  fly({fmt::format("hazards=[{}]", kFogBehind),
       "faults=[{uav: one, sensor: lidar, kind: silent, from_s: 29, until_s: 30}]"});
  EXPECT_THAT(log(), HasSubstr("fog lies on the only way home"));
  EXPECT_LT(end().x(), 5) << log();
}

TEST_F(Behaviour, StopsShortOfARockfallInsideFog) {
  fly({fmt::format("hazards=[{}, {}]", kFogBehind, kRockfallBehind)});
  EXPECT_THAT(log(), HasSubstr("there is no way out of the fog"));
  EXPECT_NEAR(end().x(), 12.5, 1.1) << log();
}

TEST_F(Behaviour, LandsWhereItIsWhenARockfallClosesTheOnlyWayHome) {
  fly({fmt::format("hazards=[{}]", kRockfallBehind)});
  EXPECT_THAT(log(), HasSubstr("retracing the way it came"));
  EXPECT_THAT(log(), HasSubstr("there is no way home"));
  EXPECT_GT(end().x(), 11);
}

TEST_F(Behaviour, LandsAtOnceWhenTheBatteryWillNotTakeItHome) {
  fly({"battery_s=55", fmt::format("hazards=[{}]", kRockfallBehind)});
  EXPECT_THAT(log(), HasSubstr("the battery will not last"));
}

TEST_F(Behaviour, PassesAnOncomingRobot) {
  fly({"hazards=[{kind: robot, size: [1, 0.6, 1.5], path: [[23, 0, 0.75], [8, 0, 0.75]], speed_mps: 0.7}]"});
  EXPECT_GT(reach().second, 22);
  EXPECT_LT(end().x(), 5);
}

TEST_F(Behaviour, TwoUavsSwapEndsOfACorridorTooTightToPassIn) {
  fly({"uavs=[{name: one, start: [3, 0, 1]}, {name: two, start: [27, 0, 1], heading_deg: 180}]", "cooperate=false"},
      dumbbell(0.8, 1.8));
  EXPECT_GT(reach(0).second, 22) << log();
  EXPECT_LT(reach(1).first, 8) << log();
  EXPECT_LT(end(0).x(), 6);
  EXPECT_GT(end(1).x(), 24);
}

TEST_F(Behaviour, ObeysTheOperatorFromTakeOffToLanding) {
  fly({R"(commands=[{time_s: 1, uav: one, command: plan_to_position, position: [12, 0, 1.5]},
         {time_s: 4.5, uav: one, command: stop}, {time_s: 8, uav: one, command: plan_to_position, position: [12, 0, 1.5]},
         {time_s: 20, uav: one, command: land}, {time_s: 21.8, uav: one, command: stop},
         {time_s: 27, uav: one, command: land}])"});
  EXPECT_THAT(log(), HasSubstr("refused plan_to_position"));
  EXPECT_THAT(log(), testing::Not(HasSubstr("exploring")));
  EXPECT_THAT(log(), HasSubstr("stopped: at the position"));
  EXPECT_THAT(log(), HasSubstr("taking off: the operator's command"));
  EXPECT_NEAR(end().x(), 12, 0.7) << log();
}

TEST_F(Behaviour, KeepsOutOfABlockedCylinderAndReturnsWhereItIsTold) {
  fly({R"(commands=[{time_s: 6.5, uav: one, command: block, position: [19, 0, 1], radius_m: 4, height_m: 8},
         {time_s: 6.6, uav: one, command: set_return_position, position: [9, 0, 1.5]}])"});
  EXPECT_LT(reach().second, 15.5) << log();
  EXPECT_NEAR(end().x(), 9, 2.5) << log();
}

TEST_F(Behaviour, ResumesAfterBeingCalledHome) {
  fly({"commands=[{time_s: 10, uav: one, command: return_home}, {time_s: 12, uav: one, command: resume}]"});
  EXPECT_THAT(log(), HasSubstr("returning: the operator's command"));
  EXPECT_GT(reach(0, 14).second, 22) << log();
}

TEST_F(Behaviour, StaysBeyondTheGateUntilItReturns) {
  fly({"uavs.0.gate=[10, 0, 1.5]"});
  const auto& events = run_.flights[0].onboard.events;
  const auto closed = std::ranges::find(events, "exploring: the gate is closed", &UavEvent::text);
  ASSERT_NE(closed, events.end()) << log();
  for (auto event = closed; event != events.end() && !event->text.starts_with("returning"); ++event) {
    EXPECT_GT(event->position.x(), 8) << event->text;
  }
  EXPECT_LT(end().x(), 4);
}

}  // namespace
}  // namespace myotis
