#include "myotis/sim/mission/mission.h"

#include "myotis/io/text_file.h"
#include "myotis/report/run_folder.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/referee.h"
#include "myotis/sim/mission/simulated_craft.h"
#include "tests/io/scratch_folder.h"
#include "tests/processes/small_hall.h"

namespace myotis {
namespace {

/// Two UAVs, and a survivor behind the wall that divides the hall.
const std::string kSearchOfHall = kSmallHall + R"(
uavs:
- {start: [0, 2, 1]}
- {start: [-1, -2, 1], launch_s: 8}
artifacts: [{class: survivor, position: [17, -2, 0]}]
)";

class WholeMission : public testing::Test {
 protected:
  RunRecord fly(const std::vector<std::string>& overrides, int threads = 1) const {
    const Scenario scenario = load_scenario(folder_.write("hall.yaml", kSearchOfHall), overrides);
    return fly_mission(scenario, build_scene(scenario), {.threads = threads});
  }

  ScratchFolder folder_;
};

TEST_F(WholeMission, ScoresLandsAndRepeatsOnAnyNumberOfThreads) {
  const RunRecord run = fly({});
  EXPECT_TRUE(run.artifacts.at(0).scored);
  EXPECT_LT(run.simulated_s, 120);
  EXPECT_GT(run.flights.at(0).distance_m, 15);
  for (const RunRecord::Flight& flight : run.flights) {
    EXPECT_EQ(flight.outcome, RunRecord::Outcome::kLanded) << flight.crash_cause;
    EXPECT_LT(std::ranges::max(flight.truth, {}, &RunRecord::Sample::drift_m).drift_m, 1);
    EXPECT_LT(flight.truth.end()[-21].speed_mps, 0.01) << "a second at rest";
    EXPECT_EQ(flight.truth.back().time, time_at(0.05 * static_cast<double>(flight.truth.size() - 1)));
    EXPECT_EQ(flight.estimate.front().time, Time());
    EXPECT_EQ(flight.cpu.by_minute_s.size(), std::ceil(flight.flight_s / 60));
  }
  EXPECT_GT(run.explored, 0.95);
  write_run_folder(run, folder_ / "one");
  write_run_folder(fly({}, 2), folder_ / "two");
  for (const std::string name : {"reports.csv", "uav1/truth.tum", "uav2/truth.tum", "report.html"}) {
    EXPECT_TRUE(read_file_bytes(folder_ / "one" / name) == read_file_bytes(folder_ / "two" / name)) << name;
  }
  const auto summary_before_cpu = [&](const std::string& name) {
    const std::string summary = read_file_bytes(folder_ / name / "summary.json");
    return summary.substr(0, summary.find("\"cpu\":"));
  };
  EXPECT_EQ(summary_before_cpu("one"), summary_before_cpu("two"));
}

TEST_F(WholeMission, TheNetworkScoresWithAPictureAndRepeatsOnAnyNumberOfThreads) {
  const std::vector<std::string> overrides{"detector=cnn", "duration_s=9", "uavs.1.launch_s=0",
                                           "settings.vision.min_score=0.7",
                                           "artifacts=[{class: backpack, position: [4, 0, 0]}]"};
  const RunRecord run = fly(overrides);
  EXPECT_EQ(run.detector, "cnn");
  ASSERT_FALSE(run.reports.empty());
  EXPECT_TRUE(run.reports[0].scored);
  ASSERT_TRUE(run.reports[0].picture);
  write_run_folder(run, folder_ / "one");
  write_run_folder(fly(overrides, 2), folder_ / "two");
  const std::string page = read_file_bytes(folder_ / "one/report.html");
  EXPECT_THAT(page, testing::HasSubstr("alt='backpack' src='data:image/webp;base64,UklGR"));
  EXPECT_TRUE(page == read_file_bytes(folder_ / "two/report.html"));
}

TEST_F(WholeMission, SpoiltImagesKeepAUavOnTheGround) {
  const RunRecord run = fly({"detector=cnn", "duration_s=7", "uavs=[{start: [0, 0, 1]}]",
                             "faults=[{uav: uav1, sensor: cameras, kind: nan}]"});
  EXPECT_EQ(run.flights.at(0).flight_s, 0);
  EXPECT_THAT(run.flights[0].onboard.events,
              testing::Contains(testing::Field(&UavEvent::text, "colour camera 1 gives no usable readings")));
}

TEST_F(WholeMission, StoppedInTheAirLeavesAReadableRun) {
  const Scenario scenario = load_scenario(folder_.write("hall.yaml", kSearchOfHall), {});
  int epochs = 0;
  write_run_folder(fly_mission(scenario, build_scene(scenario), {.stop = [&] { return ++epochs > 70; }}),
                   folder_ / "run");
  const std::string summary = read_file_bytes(folder_ / "run/summary.json");
  EXPECT_THAT(summary, testing::HasSubstr("\"simulated_s\": 7.0,\n  \"interrupted\": true"));
  EXPECT_THAT(summary, testing::HasSubstr("\"flying\""));
}

TEST_F(WholeMission, AnApprovalFromTheBaseBringsALaunchForward) {
  const RunRecord run = fly({"duration_s=50", "uavs.0.launch_s=49", "uavs.1.launch_s=49",
                             "commands=[{time_s: 1, uav: uav1, command: approve_launch}]"});
  EXPECT_GT(run.flights.at(0).flight_s, 1);
  EXPECT_EQ(run.flights.at(1).flight_s, 0);
}

TEST_F(WholeMission, EndsEarlyIfNobodyWillFly) {
  const RunRecord run = fly({"uavs.0.launch_s=500", "uavs.1.withdraw_s=8"});
  EXPECT_LT(run.simulated_s, 60);
  for (const RunRecord::Flight& flight : run.flights) EXPECT_EQ(flight.flight_s, 0);
}

TEST_F(WholeMission, ARobotRunsOverAWaitingUav) {
  const RunRecord run =
      fly({"uavs=[{start: [0, 0, 1], launch_s: 100}]",
           "hazards=[{kind: robot, size: [1, 1, 1], path: [[5, 0, 0.5], [0, 0, 0.5]], speed_mps: 1}]"});
  EXPECT_EQ(run.flights.at(0).crash_cause, "a ground robot");
  EXPECT_LT(run.simulated_s, 60);
}

TEST_F(WholeMission, ARelayJoinsWhenItIsDropped) {
  const RunRecord run = fly(
      {"uavs=[{start: [0, 0, 1], launch_s: 100}]", "duration_s=4", "relays=[{position: [15, -2, 0], from_s: 1.5}]"});
  using Links = std::vector<std::pair<NodeId, NodeId>>;
  EXPECT_EQ(run.network.at(1).links, (Links{{0, 1}}));
  EXPECT_EQ(run.network.at(2).links, (Links{{0, 1}, {0, 2}, {1, 2}}));
  EXPECT_EQ(run.network[1].bytes_sent.at(2), 0);
  EXPECT_GT(run.radios.at(2).bytes_sent, 0);
}

TEST(SimulatedCraft, TouchesAnotherWithinTwoRadii) {
  const Scenario scenario{.uavs = {{}}};
  const auto standing_at = [&](double x) { return SimulatedCraft(scenario, 0, level_pose({x, 0, 0}, 0), 1); };
  EXPECT_TRUE(standing_at(0).touched(standing_at(0.75)));
  EXPECT_FALSE(standing_at(0).touched(standing_at(0.77)));
}

TEST(Referee, ScoresEachArtifactOnceWithinFiveMetres) {
  Referee referee(
      {.artifacts = {{ArtifactClass::kRope, {0, 0, 0}}, {ArtifactClass::kRope, {6, 0, 0}}}, .report_limit = 4});
  EXPECT_FALSE(referee.judge(Time(), {ArtifactClass::kDrill, {0, 0, 0}}));
  EXPECT_TRUE(referee.judge(Time(), {ArtifactClass::kRope, {4, 0, 0}}));
  EXPECT_FALSE(referee.judge(Time(), {ArtifactClass::kRope, {5.1, 0, 0}}));
  EXPECT_TRUE(referee.takes_reports());
  EXPECT_TRUE(referee.judge(Time(), {ArtifactClass::kRope, {4.9, 0, 0}}));
  EXPECT_FALSE(referee.takes_reports());
  EXPECT_EQ(referee.score(), 2);
}

}  // namespace
}  // namespace myotis
