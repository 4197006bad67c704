#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

#include "myotis/io/child_process.h"
#include "myotis/io/text_file.h"
#include "myotis/links/ros/ros_node.h"
#include "tests/io/scratch_folder.h"
#include "tests/processes/small_hall.h"

// The real program, in real time. Faults come so late that a slow start does not matter.
namespace myotis {
namespace {

using testing::HasSubstr;

class RealTime : public testing::Test {
 protected:
  std::vector<std::string> simulate_command(const std::string& scenario) const {
    return {MYOTIS_PROGRAM, "simulate", folder_.write("hall.yaml", kSmallHall + scenario),
            "--processes",  "--out",    folder_ / "run"};
  }

  /// Gives the summary.
  nlohmann::json simulate(const std::string& scenario, const std::vector<std::string>& flags = {}) const {
    std::vector<std::string> command = simulate_command(scenario);
    command.insert(command.end(), flags.begin(), flags.end());
    EXPECT_TRUE(ChildProcess(command, folder_ / "output").succeeds()) << text("output");
    return nlohmann::json::parse(text("run/summary.json"));
  }

  std::string text(const std::string& file) const {
    return exists(folder_ / file) ? read_file_bytes(folder_ / file) : "";
  }

  static bool comes_true(const std::function<bool()>& condition) {
    for (int tries = 0; tries < 2400 && !condition(); ++tries)
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return condition();
  }

  int children_alive() const {
    int count = 0;
    for (const auto& process : std::filesystem::directory_iterator("/proc")) {
      std::ostringstream words;
      words << std::ifstream(process.path() / "cmdline").rdbuf();
      count += words.str().find(folder_ / "run/processes") != std::string::npos ? 1 : 0;
    }
    return count;
  }

  nlohmann::json timing_of_uav1() const {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder_ / "run/processes/uav1")) {
      if (entry.path().filename() == "timing.json") return nlohmann::json::parse(read_file_bytes(entry));
    }
    return {};
  }

  ScratchFolder folder_;
};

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

TEST_F(RealTime, AUavRestartedInTheAirLeavesTheFlightAloneAndDeliversWhatItHadFound) {
  // The base hears nothing of the first life.
  const nlohmann::json summary = simulate(R"(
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
