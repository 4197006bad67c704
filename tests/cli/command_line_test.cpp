#include "myotis/cli/command_line.h"

#include "myotis/io/cloud_file.h"
#include "myotis/io/text_file.h"
#include "tests/io/capped_process.h"

namespace myotis {
namespace {

using testing::HasSubstr;

class CommandLine : public testing::Test {
 protected:
  int run(const std::vector<std::string>& words) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = run_command_line(words);
    out_ = testing::internal::GetCapturedStdout();
    errors_ = testing::internal::GetCapturedStderr();
    return status;
  }

  ScratchFolder folder_;
  const std::string scenario_ = folder_.write(
      "yard.yaml",
      "world: {boxes: [{min: [-5, -5, -1], max: [5, 5, 0]}]}\nuavs:\n- start: [0, 0, 1]\nduration_s: 0.5\n");
  const std::string run_folder_ = folder_ / "run";
  std::string out_;
  std::string errors_;
};

TEST_F(CommandLine, SimulateWritesTheRunAndSaysWhere) {
  EXPECT_EQ(
      run({"simulate", "--set", "battery_s=100", scenario_, "--out", run_folder_, "--seed", "3", "--threads", "2"}), 0);
  EXPECT_THAT(out_, HasSubstr(run_folder_ + "/report.html"));
  EXPECT_TRUE(exists(folder_ / "run/uav1/truth.tum"));
}

TEST_F(CommandLine, ARunIsReplacedOnlyByForceWhichSparesOtherFiles) {
  ASSERT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--set", "uavs.0.name=old"}), 0);
  folder_.write("run/notes.txt", "mine");
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_}), 2);
  EXPECT_THAT(errors_, HasSubstr("--force"));
  EXPECT_TRUE(exists(folder_ / "run/old/truth.tum"));
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--force"}), 0);
  EXPECT_FALSE(exists(folder_ / "run/old"));
  EXPECT_TRUE(exists(folder_ / "run/notes.txt"));
}

TEST_F(CommandLine, ForceSparesAUsersMapAndARealBase) {
  folder_.write("run/map.ply", "mine");
  ASSERT_EQ(run({"simulate", scenario_, "--out", run_folder_}), 0);
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--force"}), 0);
  EXPECT_TRUE(exists(folder_ / "run/map.ply"));
  for (const char* name : {"run/base.sqlite", "run/token"}) folder_.write(name, "");
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--force"}), 2);
  EXPECT_TRUE(exists(folder_ / "run/base.sqlite"));
}

TEST_F(CommandLine, ForceSparesTheScenariosOwnArtifacts) {
  const std::string table = "class,x,y,z\ndrill,3,0,0\n";
  folder_.write("artifacts.csv", table);
  EXPECT_EQ(run({"simulate", scenario_, "--set", "artifacts=artifacts.csv", "--out", folder_ / ".", "--force"}), 2);
  EXPECT_THAT(errors_, HasSubstr("artifacts.csv: is an input"));
  EXPECT_EQ(read_file_bytes(folder_ / "artifacts.csv"), table);
}

TEST_F(CommandLine, ASiteInASurveyGridComesBackOutInIt) {
  ASSERT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--set", "duration_s=3", "--set", "detector=modelled",
                 "--set", "world.boxes.0={min: [511995, 5402995, 309], max: [512005, 5403005, 310]}", "--set",
                 "uavs.0.start=[512000.125, 5403000.125, 311]"}),
            0);
  for (const char* name : {"truth.tum", "estimate.tum", "events.csv"}) {
    EXPECT_THAT(read_file_bytes(folder_ / "run/uav1" / name), HasSubstr("5403000.125")) << name;
  }
  EXPECT_THAT(read_file_bytes(folder_ / "run/uav1/map.bt"), HasSubstr("# origin 512000.000 5403000.000 0.000"));
  EXPECT_THAT(read_file_bytes(folder_ / "run/uav1/map.ply"), HasSubstr("property double x"));
  EXPECT_NEAR(read_cloud_points(folder_ / "run/uav1/map.ply").at(0).y(), 5403000, 6);
}

TEST_F(CommandLine, MergeNamesARecordingThatDoesNotOverlapAndKeepsTheRest) {
  for (const std::string name : {"monday", "tuesday"}) {
    std::string cloud =
        "ply\nformat ascii 1.0\nelement vertex 100\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
    for (int i = 0; i < 100; ++i) cloud += std::to_string(i % 10 + 1) + " " + std::to_string(i / 10) + " -1\n";
    for (const char* scan : {"/scans/0.ply", "/scans/1.ply"}) folder_.write(name + scan, cloud);
  }
  EXPECT_EQ(run({"merge", folder_ / "monday", folder_ / "tuesday", "--out", run_folder_}), 2);
  EXPECT_THAT(errors_, HasSubstr("tuesday: no overlap with"));
  EXPECT_TRUE(exists(folder_ / "run/1/corrected.tum"));
  EXPECT_TRUE(exists(folder_ / "run/2/estimate.tum"));
  EXPECT_FALSE(exists(folder_ / "run/2/corrected.tum"));
}

TEST_F(CommandLine, OptimizeSolvesAGraphAndNeverReplacesIt) {
  const std::string graph =
      folder_.write("in/graph.g2o",
                    "VERTEX_SE3:QUAT 1 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\n"
                    "EDGE_SE3:QUAT 0 1 2 0 0 0 0 0 1 1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1\n");
  EXPECT_EQ(run({"optimize", graph, "--out", run_folder_}), 0);
  EXPECT_THAT(read_text_file(folder_ / "run/poses.tum"), HasSubstr("\n1 2.000000 0.000000 0.000000 "));
  EXPECT_EQ(run({"optimize", graph, "--out", folder_ / "in", "--force"}), 2);
}

TEST_F(CommandLine, SiteTiesAreCheckedWithTheScenario) {
  EXPECT_EQ(run({"check", scenario_, "--set", "site_ties.markers=[{class: vent, position: [1, 2, 3]}]"}), 0);
  EXPECT_THAT(out_, HasSubstr("class: vent"));
  EXPECT_EQ(run({"check", scenario_, "--set", "site_ties.scan=portal.xyz"}), 2);
  EXPECT_THAT(errors_, HasSubstr("portal.xyz"));
  folder_.write("portal.xyz", "1 2 3\n4 5 6\n");
  EXPECT_EQ(run({"check", scenario_, "--set", "site_ties.scan=portal.xyz"}), 0);
}

TEST_F(CommandLine, GenerateKeepsAnEditedScenario) {
  const std::vector<std::string> words{"generate", "--kind", "urban", "--length", "60", "--out", run_folder_};
  EXPECT_EQ(run(words), 0);
  EXPECT_EQ(run(words), 0) << "the same files again";
  folder_.write("run/scenario.yaml", "edited");
  EXPECT_EQ(run(words), 2);
  EXPECT_THAT(errors_, HasSubstr("scenario.yaml: holds something else"));
}

TEST_F(CommandLine, QuietPrintsNothingBeforeOrAfterTheCommand) {
  EXPECT_EQ(run({"--quiet", "check", scenario_}), 0);
  EXPECT_EQ(out_, "");
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "-q"}), 0);
  EXPECT_EQ(out_, "");
  EXPECT_EQ(run({"check", scenario_}), 0);
  EXPECT_NE(out_, "");
}

TEST_F(CommandLine, CheckAndSimulateWarnOfAnOpenWorld) {
  EXPECT_EQ(run({"check", scenario_}), 0);
  EXPECT_THAT(errors_, HasSubstr("warning: yard.yaml: the world is open to the sky"));
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_}), 0);
  EXPECT_THAT(errors_, HasSubstr("open to the sky"));
}

TEST_F(CommandLine, AFullDiskGivesStatus1AndNoSummary) {
  const FullDisk disk(4000);
  for (const char* flag : {"--record", "--force"}) {
    EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, flag}), 1);
    EXPECT_THAT(errors_, HasSubstr("cannot write"));
    EXPECT_FALSE(exists(folder_ / "run/summary.json"));
  }
}

TEST_F(CommandLine, AMissionWithACrashStillRan) {
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--set",
                 "hazards=[{kind: rockfall, min: [-1, -1, 0], max: [1, 1, 1]}]"}),
            0);
  EXPECT_THAT(out_, HasSubstr("crashed into a rockfall"));
}

TEST_F(CommandLine, WithoutAScenarioSimulateFliesTheDemo) {
  EXPECT_EQ(run({"simulate", "--out", run_folder_, "--set", "duration_s=0.1", "--set", "world.generate.length_m=60"}),
            0)
      << errors_;
  EXPECT_TRUE(exists(folder_ / "run/uav3/truth.tum"));
}

TEST_F(CommandLine, CheckPrintsWhatItCanCheckAgain) {
  ASSERT_EQ(run({"generate", "--kind", "urban", "--seed", "1", "--length", "40", "--out", folder_ / "world"}), 0)
      << errors_;
  ASSERT_EQ(run({"check", folder_ / "world/scenario.yaml"}), 0) << errors_;
  const std::string understood = out_;
  EXPECT_EQ(run({"check", folder_.write("world/again.yaml", understood)}), 0);
  EXPECT_EQ(out_, understood);
}

TEST_F(CommandLine, BadInputGivesStatus2AndOneMessage) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"check", folder_ / "gone.yaml"}, "gone.yaml: cannot be read"},
      {{"check", scenario_, "--set", "world.mesh=gone.ply"}, "gone.ply: cannot be read"},
      {{"check", scenario_, "--set", "uavs.0.start.0=9"}, "yard.yaml:3: uavs.0.start: [9, 0, 1] has no floor"},
      {{"simulate", scenario_, "--out", run_folder_, "--set", "uavs.0.start.2=-0.5"}, "inside rock"},
      {{"simulate", "--out", run_folder_, "--set", "world.generate.kind=moon"}, "give one of tunnel"},
      {{"simulate", scenario_, "--out", scenario_}, "give another --out"}};
  for (const auto& [words, message] : cases) {
    EXPECT_EQ(run(words), 2);
    EXPECT_THAT(errors_, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(errors_, '\n'), 1) << errors_;
  }
  EXPECT_FALSE(exists(folder_ / "run"));
}

TEST_F(CommandLine, BadUsageGivesStatus2) {
  EXPECT_EQ(run({"--help"}), 0);
  EXPECT_EQ(run({}), 2);
  EXPECT_EQ(run({"swim"}), 2);
  EXPECT_EQ(run({"simulate", scenario_}), 2);
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--seed", "-1"}), 2);
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_, "--threads", "0"}), 2);
}

TEST_F(CommandLine, AnyOtherFailureGivesStatus1) {
  folder_.write("run/uav1", "a file where a folder must go");
  EXPECT_EQ(run({"simulate", scenario_, "--out", run_folder_}), 1);
}

}  // namespace
}  // namespace myotis
