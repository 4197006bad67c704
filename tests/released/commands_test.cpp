#include "tests/released/release_fixture.h"

// The commands and flags that the other tests of this folder do not run.
namespace myotis {
namespace {

TEST_F(Release01, ItGeneratesRendersAndDetects) {
  ASSERT_EQ(run({"generate", "--kind", "tunnel", "--seed", "3", "--length", "30", "--out", file("mine"), "--force"}), 0)
      << errors_;
  EXPECT_TRUE(std::filesystem::exists(file("mine/world.ply")));
  ASSERT_EQ(run({"render", file("mine/scenario.yaml"), "--out", file("views"), "--force", "--images", "1", "--seed",
                 "2", "--set", "duration_s=10"}),
            0)
      << errors_;
  EXPECT_THAT(text("views/boxes.csv"), testing::StartsWith("filename,class,xmin,ymin,xmax,ymax\nimages/000000.png,"));
  ASSERT_EQ(
      run({"detect", file("views/images/000000.png"), "--out", file("boxes.csv"), "--draw", file("drawn"),
           "--min-score", "0.3", "--model", "myotis/vision/detector.onnx", "--classes", file("scenarios/classes.csv")}),
      0)
      << errors_;
  EXPECT_THAT(text("boxes.csv"), testing::StartsWith("filename,class,score,xmin,ymin,xmax,ymax\n"));
  EXPECT_TRUE(std::filesystem::exists(file("drawn/000000-boxes.png")));
}

TEST_F(Release01, ItMakesAKeyAndTellsItsVersion) {
  ASSERT_EQ(run({"keygen", "--out", file("new.key")}), 0);
  EXPECT_THAT(text("new.key"), testing::StartsWith("myotis-team-key "));
  ASSERT_EQ(run({"--version"}), 0);
  EXPECT_THAT(output_, testing::StartsWith("myotis "));
  EXPECT_EQ(run({"--help"}), 0);
}

// These need hardware, a cluster or much time. A command that gets as far as its input has taken all its flags.
TEST_F(Release01, TheOtherFlagsAreTakenAndMissingInputIsStatus2) {
  const std::string missing = file("missing");
  const std::string out = file("out");
  const std::vector<std::vector<std::string>> commands{
      {"simulate", missing, "--out", out, "--processes"},
      {"campaign", missing, "--out", out, "-j", "2", "--slurm", "--sbatch=--mem=3G"},
      {"fly", missing, "--check", "--set", "id=2"},
      {"calibrate", "camera", missing, "--corners", "7x5", "--name", "left", "--out", out},
      {"calibrate", "lidar-camera", missing, "--camera", missing, "--corners", "7x5", "--square", "0.11", "--size",
       "1.0x0.8", "--out", out},
      {"calibrate", "frame", "--points", missing, "--markers", missing, "--out", out},
      {"calibrate", "frame", "--scan", missing, "--reference-scan", missing, "--reference-pose", missing, "--mount",
       missing, "--reference-mount", missing, "--guess", "1", "0", "0", "90", "--out", out}};
  for (const std::vector<std::string>& words : commands) {
    EXPECT_EQ(run(words), 2) << words[0];
    EXPECT_THAT(errors_, testing::StartsWith(missing + ": ")) << words[0];
  }
}

}  // namespace
}  // namespace myotis
