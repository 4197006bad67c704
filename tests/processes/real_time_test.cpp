#include "tests/processes/real_time.h"

#include "myotis/links/ros/ros_node.h"
#include "tests/links/network_namespace.h"

// Faults come so late that a slow start does not matter.
namespace myotis {
namespace {

using testing::HasSubstr;

TEST_F(RealTime, AMissionScoresThoughTheBaseIsKilledAndPacketsAreForgedAndReplayed) {
  const nlohmann::json summary = simulate(R"(
uavs: [{start: [0, 0, 1]}]
relays: [{position: [11, 2, 0]}]
artifacts: [{class: survivor, position: [13, -2, 0]}, {class: backpack, position: [5, 1, 0]}]
commands: [{time_s: 1, uav: uav1, command: withdraw_launch}, {time_s: 6, uav: uav1, command: approve_launch}]
processes:
  faults: [{kind: base_killed, from_s: 14, until_s: 22}, {kind: forged_packets}, {kind: replayed_packets}]
)",
                                          {"--set", "battery_s=70", "--record", "--serve", "127.0.0.1:0"});
  const std::string said = text("run/processes/uav1/output-1.txt");
  EXPECT_EQ(summary["score"], 2) << said;
  EXPECT_EQ(summary["uavs"][0]["outcome"], "landed");
  EXPECT_GT(summary["uavs"][0]["distance_m"], 15);
  EXPECT_LT(summary["uavs"][0]["drift_max_m"], 0.5);
  EXPECT_THAT(text("output"), HasSubstr("Console: http://127.0.0.1:"));
  EXPECT_THAT(text("run/uav1/events.csv"), HasSubstr("approve_launch"));
  EXPECT_GT(text("run/uav1/map.ply").size(), 100'000);
  EXPECT_THAT(text("run/processes/base/output-2.txt"), HasSubstr("Console: "));
  EXPECT_GT(timing_of_uav1()["datagrams"]["forged"], 100);
  EXPECT_GT(timing_of_uav1()["datagrams"]["stale"], 100);
  EXPECT_THAT(exit_file_of_uav1("lidar-imu.yaml"), testing::ContainsRegex("clock_offset_s: -?0\\.0"));
  EXPECT_EQ(children_alive(), 0);

  ChildProcess replay({MYOTIS_PROGRAM, "replay", folder_ / "run/uav1/recording.mcap", "--out", folder_ / "replayed"},
                      folder_ / "output");
  ASSERT_TRUE(replay.succeeds()) << text("output");
  EXPECT_GT(nlohmann::json::parse(text("replayed/summary.json"))["scans"], 100);
}

TEST_F(RealTime, UavsLandWhenTheLidarStopsTheLinkDropsOrThePilotTakesOver) {
  // So slow that they are still searching when the faults come.
  const nlohmann::json summary = simulate(R"(
uavs: [{start: [-2, -2, 1]}, {start: [5, 1, 1]}, {start: [13, 2, 1]}]
artifacts: [{class: survivor, position: [2, -2, 0]}, {class: survivor, position: [17, 2, 0]}]
settings: {limits: {speed_mps: 0.3}}
faults: [{uav: uav1, sensor: lidar, kind: silent, from_s: 20}]
processes:
  faults: [{kind: autopilot_link, uav: uav2, from_s: 20}, {kind: pilot_takes_over, uav: uav3, from_s: 20}]
)");
  EXPECT_EQ(summary["score"], 2);
  for (const nlohmann::json& uav : summary["uavs"]) {
    EXPECT_EQ(uav["outcome"], "landed") << uav;
    EXPECT_GT(uav["flight_s"], 3) << uav;
  }
  EXPECT_THAT(text("run/processes/uav1/output-1.txt"), HasSubstr("the LiDAR has failed"));
  EXPECT_THAT(text("run/processes/uav2/output-1.txt"), HasSubstr("handed over: the autopilot is not heard"));
  EXPECT_THAT(text("run/processes/uav3/output-1.txt"), HasSubstr("taken over"));
}

TEST_F(RealTime, ArduPilotLandsWithoutOurSensorsAndObeysTheSwitch) {
  const nlohmann::json summary = simulate(R"(
uavs: [{start: [-2, -2, 1]}, {start: [13, 2, 1]}]
settings: {limits: {speed_mps: 0.3}}
faults: [{uav: uav1, sensor: lidar, kind: silent, from_s: 16}, {uav: uav1, sensor: imu, kind: silent, from_s: 16}]
processes:
  autopilot: ardupilot
  faults: [{kind: rc_lost, uav: uav1, from_s: 14}, {kind: pilot_switches_off, uav: uav2, from_s: 16}]
)");
  for (const nlohmann::json& uav : summary["uavs"]) EXPECT_EQ(uav["outcome"], "landed") << uav;
  EXPECT_THAT(text("run/processes/uav1/output-1.txt"), HasSubstr("handed over: neither the IMU nor the LiDAR"));
  EXPECT_LT(time_of("disarmed") - time_of("touchdown"), 5);
  EXPECT_THAT(text("run/processes/uav2/output-1.txt"), HasSubstr("taken over: the switch is off"));
  EXPECT_LT(time_of("Altitude mode", 2, 16), time_of("the pilot lands it", 2));
}

TEST_F(RealTime, AFirmwareThatEndsEndsTheRunWithItsLastWords) {
  if (!NetworkNamespace::permitted()) GTEST_SKIP() << "needs the right to make network namespaces";
  permissions(folder_.write("px4", "#!/bin/sh\necho no such board\nexit 3\n"), std::filesystem::perms::owner_all);
  ChildProcess simulator(simulate_command("uavs: [{start: [0, 0, 1]}]\nprocesses: {firmware: px4}"),
                         folder_ / "output");
  EXPECT_FALSE(simulator.succeeds());
  EXPECT_EQ(simulator.ending(), "exit status 1");
  EXPECT_THAT(text("output"), HasSubstr("firmware/output-1.txt: its process ended with exit status 3: no such board"));
}

TEST_F(RealTime, AUavRestartedInTheAirLeavesTheFlightAloneAndDeliversWhatItHadFound) {
  // The base hears nothing of the first life. That is short, so the search must set out straight for the survivor.
  const nlohmann::json summary = simulate(R"(
strategy: dead_end
speed_mps: 4
uavs: [{start: [0, 0, 1]}]
artifacts: [{class: survivor, position: [5, 0, 0]}]
settings: {limits: {speed_mps: 0.3}}
processes:
  autopilot: ardupilot
  imu: autopilot
  faults: [{kind: base_killed, until_s: 21}, {kind: uav_killed, uav: uav1, from_s: 20, until_s: 20.5}]
)");
  EXPECT_EQ(summary["score"], 1) << text("run/processes/uav1/output-1.txt");
  EXPECT_EQ(summary["uavs"][0]["outcome"], "landed");
  EXPECT_GT(summary["uavs"][0]["flight_s"], 3);
  EXPECT_THAT(text("run/processes/uav1/output-2.txt"), HasSubstr("only runs its radio"));
}

TEST_F(RealTime, ChildrenDieWithTheSimulatorAndThenTheCheckSaysWhatIsMissing) {
  {
    const ChildProcess simulator(simulate_command("uavs: [{start: [0, 0, 1], launch_s: 100}]"), folder_ / "output");
    ASSERT_TRUE(comes_true([&] { return children_alive() == 2; })) << text("output");
  }
  EXPECT_TRUE(comes_true([&] { return children_alive() == 0; }));

  const PrivateRosDomain domain;
  ChildProcess check(
      {MYOTIS_PROGRAM, "fly", folder_ / "run/processes/uav1/fly.yaml", "--check", "--set",
       "autopilot.link=udpin:127.0.0.1:0", "--set", "ros.domain=" + std::to_string(domain.network().domain)},
      folder_ / "output");
  EXPECT_FALSE(check.succeeds());
  EXPECT_EQ(check.ending(), "exit status 1");
  EXPECT_THAT(text("output"), HasSubstr("/uav1/points: nobody publishes it"));
  EXPECT_THAT(text("output"), HasSubstr("autopilot: no PX4 or ArduPilot is heard"));
}

}  // namespace
}  // namespace myotis
