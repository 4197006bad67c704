#include "myotis/report/run_folder.h"

#include <gmock/gmock.h>
#include <octomap/OcTree.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "myotis/core/random.h"
#include "myotis/io/geometry/octomap_bytes.h"
#include "tests/report/sample_run.h"

namespace myotis {
namespace {

class RunFolder : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(folder_); }

  std::string read(const std::string& name) const {
    return (std::stringstream() << std::ifstream(folder_ / name).rdbuf()).str();
  }

  const std::filesystem::path folder_ = testing::TempDir() + "myotis-run-folder-" + std::to_string(getpid());
};

TEST_F(RunFolder, SummarisesEachFlight) {
  write_run_folder(sample_run(), folder_);
  const auto summary = nlohmann::json::parse(read("summary.json"));
  EXPECT_EQ(summary["format"], 1);
  EXPECT_EQ(summary["seed"], 7);
  EXPECT_EQ(summary["score"], 1);
  EXPECT_EQ(summary["artifacts"], 2);
  EXPECT_TRUE(summary["uavs"][0]["crash_cause"].is_null());
  const auto& uav = summary["uavs"][1];
  EXPECT_EQ(uav["outcome"], "crashed");
  EXPECT_EQ(uav["crash_cause"], "a wall");
  EXPECT_EQ(uav["faults"][0]["text"], "LiDAR is silent");
  EXPECT_EQ(uav["clearance_min_m"], 0.7) << "the floor at take-off is no obstacle";
  EXPECT_EQ(uav["drift_max_m"], 0.12);
  EXPECT_EQ(uav["control_error_rms_m"], 0.05) << "time on the ground does not count";
  EXPECT_EQ(uav["bytes_sent"], 3000);
}

TEST_F(RunFolder, HoldsTheTablesTrajectoriesAndCloud) {
  write_run_folder(sample_run(), folder_);
  EXPECT_EQ(read("reports.csv"), "time_s,class,x,y,z\n8.000,drill,5.250,1.000,0.000\n9.000,vent,8.000,3.000,0.000\n");
  EXPECT_THAT(read("first/events.csv"),
              testing::EndsWith("3.000,goal_dropped,9.000,1.000,1.000,\"no route, \"\"blocked\"\"\"\n"));
  EXPECT_THAT(read("first/truth.tum"),
              testing::StartsWith("0.000000 1.0000 1.6000 0.1600 0.000000 0.000000 0.707107 0.707107\n0.050000 "));
  EXPECT_EQ(std::ranges::count(read("first/estimate.tum"), '\n'), 121);
  const std::string cloud = read("second/map.ply");
  EXPECT_NE(cloud.find("element vertex 5120\n"), std::string::npos);
  EXPECT_EQ(cloud.size() - cloud.find("end_header\n") - 11, 5120 * 12);
  EXPECT_TRUE(read("report.html").ends_with("</html>\n"));
}

TEST_F(RunFolder, HasEachCellOnceInTheTeamsMapAndSparesAUsersMapOfThatName) {
  RunRecord run = sample_run();
  run.flights[0].onboard.occupied_centres = {{0.1, 0.1, 0.1}, {0.3, 0.1, 0.1}};
  run.flights[1].onboard.occupied_centres = {{0.3, 0.1, 0.1}, {-0.1, 0.1, 0.1}};
  for (RunRecord::Flight& flight : run.flights) {
    flight.onboard.cell_m = 0.2;
    flight.onboard.free_sides = {0, 0};
  }
  for (int again = 0; again < 2; ++again) write_run_folder(run, folder_);
  EXPECT_THAT(read("map.ply"), testing::HasSubstr("element vertex 3\n"));
  EXPECT_FALSE(exists(folder_ / "team-map.ply"));

  std::ofstream(folder_ / "map.ply") << "mine";
  write_run_folder(run, folder_);
  EXPECT_EQ(read("map.ply"), "mine");
  EXPECT_THAT(read("team-map.ply"), testing::HasSubstr("element vertex 3\n"));
}

TEST_F(RunFolder, MeasuresAndDrawsTheClosures) {
  RunRecord run = sample_run();
  const RunRecord::Sample& here = run.flights[0].truth[40];
  const RunRecord::Sample& there = run.flights[1].truth[20];
  const Vec3 seen = here.T_world_body.inverse() * there.T_world_body.translation();
  SlamRecord& slam = run.flights[0].onboard.slam;
  slam.corrected = {{here.time, here.T_world_body}};
  slam.closures = {
      {here.time, 2, there.time, seen + Vec3(0, 0.25, 0)},
      {.time = here.time, .other = 2, .other_time = there.time, .other_position = {9, 9, 9}, .kept = false}};
  write_run_folder(run, folder_);
  const auto summary = nlohmann::json::parse(read("summary.json"))["uavs"][0]["slam"];
  EXPECT_EQ(summary["closure_error_max_m"], 0.25);
  EXPECT_EQ(summary["closures_taken_back"], 1);
  EXPECT_THAT(read("first/closures.csv"), testing::EndsWith("\n2.000000,2,1.000000,9.000,9.000,9.000,false\n"));
  EXPECT_EQ(std::ranges::count(read("first/corrected.tum"), '\n'), 1);
  EXPECT_THAT(read("report.html"), testing::HasSubstr("first closed a loop at 0 s, and took it back"));
}

TEST_F(RunFolder, AFullDiskIsAnErrorAndLeavesNoSummary) {
  write_run_folder(sample_run(), folder_);
  const std::string whole = read("second/truth.tum");
  std::filesystem::create_symlink("/dev/full", folder_ / "second/truth.tum.part");
  EXPECT_THAT([&] { write_run_folder(sample_run(), folder_); },
              testing::ThrowsMessage<std::system_error>(testing::HasSubstr("second/truth.tum: No space left")));
  EXPECT_EQ(read("second/truth.tum"), whole);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "summary.json"));
}

std::string tree_data(const std::string& file) { return file.substr(file.find("\nid OcTree")); }

TEST(OctomapFile, IsWhatOctomapItselfWrites) {
  Random random(1);
  MapRecord map{.cell_m = kSampleCellM};
  octomap::OcTree tree(kSampleCellM);
  const auto fill = [&](const Eigen::Vector3i& corner, int cells, bool occupied) {
    for (int i = 0; i < cells * cells * cells; ++i) {
      const Vec3f at =
          sample_cell_centre(corner.x() + i % cells, corner.y() + i / cells % cells, corner.z() + i / cells / cells);
      tree.updateNode(at.x(), at.y(), at.z(), occupied);
      if (occupied) map.occupied_centres.push_back(at);
    }
    const Vec3f centre = sample_cell_centre(corner.x(), corner.y(), corner.z()).array() + 0.1F * (cells - 1);
    if (!occupied) map.free_cubes.push_back({centre, cells});
  };
  for (int i = 0; i < 200; ++i) {
    // One cube to a block of eight cells, on both sides of the origin and 1.7 km from it.
    const Eigen::Vector3i corner(8 * (i % 10 - 5) + (i < 100 ? 0 : 8496), 8 * (i / 10 % 5 - 2), 8 * (i / 50 - 1));
    fill(corner, 1 << random.index(4), random.chance(0.5));
  }
  std::stringstream expected;
  tree.writeBinary(expected);
  EXPECT_TRUE(tree_data(octomap_bytes(map)) == tree_data(expected.str()));
}

TEST(OctomapFile, KeepsItsCellsFarFromZeroAndNamesItsOrigin) {
  std::stringstream file(octomap_bytes({.cell_m = 0.2, .occupied_centres = {{60000.1F, 0.1F, 0.1F}}}));
  EXPECT_THAT(file.str(), testing::HasSubstr("\n# origin 60000.000 0.000 0.000\n"));
  octomap::OcTree tree(1);
  ASSERT_TRUE(tree.readBinary(file));
  EXPECT_EQ(tree.getResolution(), 0.2);
  EXPECT_TRUE(tree.isNodeOccupied(tree.search(0.1, 0.1, 0.1)));
}

TEST(OctomapFile, CoarsensAMapWiderThanTheFormatsReach) {
  const MapRecord map{.cell_m = 0.05,
                      .occupied_centres = {{1700.025F, 0.025F, 0.025F}, {-1700.025F, 0.025F, 0.025F}},
                      .free_cubes = {{{1700.075F, 0.025F, 0.025F}, 1}, {{0.1F, 0.1F, 0.1F}, 4}}};
  std::stringstream file(octomap_bytes(map));
  octomap::OcTree tree(1);
  ASSERT_TRUE(tree.readBinary(file));
  EXPECT_EQ(tree.getResolution(), 0.1);
  EXPECT_TRUE(tree.isNodeOccupied(tree.search(1700.05, 0.05, 0.05)));
  EXPECT_FALSE(tree.isNodeOccupied(tree.search(0.15, 0.15, 0.15)));
  EXPECT_EQ(tree.search(0.25, 0.15, 0.15), nullptr);
}

TEST(OctomapFile, MayBeEmpty) {
  std::stringstream file(octomap_bytes({}));
  octomap::OcTree tree(1);
  ASSERT_TRUE(tree.readBinary(file));
  EXPECT_EQ(tree.size(), 0);
}

}  // namespace
}  // namespace myotis
