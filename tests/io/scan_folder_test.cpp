#include "myotis/io/recording/numbered_files.h"
#include "myotis/io/recording/ros/tf_tree.h"
#include "myotis/io/recording/time_series_files.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

void write_three_scans(const ScratchFolder& folder) {
  folder.write("scans/1.pcd",
               "FIELDS time z y x\nSIZE 8 4 4 4\nTYPE F F F F\nWIDTH 0\nPOINTS 1\nDATA ascii\n0.05 3 2 1\n");
  folder.write("scans/2.PLY",
               "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\n"
               "property float z\nproperty uchar intensity\nend_header\n2 2 3 40\n");
  const std::array<float, 4> kitti{10, 2, 3, 0.5};
  folder.write("scans/10.bin", std::string(reinterpret_cast<const char*>(kitti.data()), sizeof kitti));
}

TEST(ScanFolder, ReadsEachFormatInOrderOfNumberAndPassesOverADamagedScan) {
  const ScratchFolder folder;
  write_three_scans(folder);
  folder.write("scans/3.bin", "cut");
  folder.write("times.txt", "# seconds\r\n5\r\n5.5\r\n6\r\n6.5e0\r\n");
  Warnings warnings;
  const Stream<LoggedCloud> clouds = open_recording(folder / "", {}, warnings).clouds.open();
  EXPECT_THAT(clouds().value().cloud,
              testing::FieldsAre(ElementsAre(Vec3f(1, 2, 3)), ElementsAre(), ElementsAre(0.05)));
  EXPECT_THAT(clouds().value().cloud.intensities, ElementsAre(40));
  const LoggedCloud last = clouds().value();
  EXPECT_EQ(last.stamp, time_at(6.5));
  EXPECT_THAT(last.cloud.positions, ElementsAre(Vec3f(10, 2, 3)));
  EXPECT_THAT(warnings.texts(), ElementsAre(HasSubstr("3.bin")));
}

TEST(ScanFolder, NamesThatAreTimesSortByValue) {
  const ScratchFolder folder;
  const std::vector files{folder.write("9.25.pcd", ""), folder.write("9.5.pcd", ""), folder.write("10.pcd", "")};
  folder.write("._9.5.pcd", "");
  EXPECT_EQ(numbered_files(folder / "", {".pcd"}), files);
}

TEST(ScanFolder, ReadsItsSideFilesAndNamesTheirFaults) {
  const ScratchFolder folder;
  write_three_scans(folder);
  Warnings warnings;
  const auto open = [&] { return open_recording(folder / "", {}, warnings); };
  folder.write("imu.csv", "ax;ay;az;time_s;gx;gy;gz\n1;2;9,8;1700000000500000000;4;5;6\n");
  EXPECT_THAT(complaint_of(open), HasSubstr("times.txt: is missing"));
  folder.write("times.txt", "1\n2\n");
  EXPECT_THAT(complaint_of(open), HasSubstr("2 times for 3 scans"));
  folder.write("times.txt", "1\nnan\n3\n");
  EXPECT_THAT(complaint_of(open), HasSubstr("times.txt:2: cannot read 'nan'"));
  folder.write("times.txt", "1\n2\n3\n");
  EXPECT_THAT(open().imu.value().open()().value(),
              testing::FieldsAre(time_at(1700000000.5), testing::_, Vec3(4, 5, 6), Vec3(1, 2, 9.8), testing::_));
  folder.write("Attitude.CSV", "time_s,qx,qy,qz,qw\n1,0,0,0,1\n2,0,0,0,0\n");
  EXPECT_THAT(complaint_of(open), HasSubstr("Attitude.CSV:3: qx, qy, qz and qw have a length of 0"));
  EXPECT_THAT(complaint_of([&] { read_tum_file(folder.write("a.tum", "1 0 0 0 0 0 0 1\n2 0 0 0\n")); }),
              HasSubstr("a.tum:2:"));
}

std::vector<double> stamps_s(const std::filesystem::path& folder, Warnings& warnings) {
  std::vector<double> stamps;
  for (const auto next = open_recording(folder, {}, warnings).clouds.open(); const auto logged = next();)
    stamps.push_back(seconds(logged->stamp));
  return stamps;
}

const std::string kOnePointPcd = "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 1\nDATA ascii\n1 2 3\n";

TEST(ScanFolder, ReadsAKittiDriveFromAnyOfItsFolders) {
  const ScratchFolder folder;
  for (const std::string name : {"0000000000", "0000000001"})
    folder.write("velodyne_points/data/" + name + ".bin", std::string(16, 'A'));
  folder.write("velodyne_points/timestamps.txt", "2011-09-26 13:02:25.950000000\n2011-09-26 13:02:26.050000000\n");
  folder.write("velodyne_points/timestamps_start.txt", "");
  folder.write("oxts/timestamps.txt", "");
  Warnings warnings;
  for (const std::string inner : {"", "velodyne_points", "velodyne_points/data/"}) {
    EXPECT_THAT(stamps_s(folder / inner, warnings),
                testing::Pointwise(testing::DoubleNear(1e-6), {1317042145.95, 1317042146.05}));
  }
  EXPECT_THAT(warnings.texts(), ElementsAre(HasSubstr("oxts: is not used")));
}

TEST(ScanFolder, TakesTimesFromNamesThatHoldThem) {
  const std::vector<std::tuple<std::string, std::string, double, double>> names_and_times{
      {"1700000000.25", "1700000000.5", 1700000000.25, 1700000000.5},
      {"1700000000250000000", "1700000000500000000", 1700000000.25, 1700000000.5},
      {"n015__LIDAR_TOP__1700000000250000.pcd", "n015__LIDAR_TOP__1700000000500000.pcd", 1700000000.25, 1700000000.5},
      {"cloud_1700000000_050000000", "cloud_1700000001_500000000", 1700000000.05, 1700000001.5},
      {"9.5", "10.25", 9.5, 10.25},
      {"000007", "000008", 0, 0.1},
      {"1700000000_1", "1700000000_2", 0, 0.1},
      {"20240101120000", "20240101120001", 0, 0.1}};
  for (const auto& [first, second, first_s, second_s] : names_and_times) {
    const ScratchFolder folder;
    for (const std::string& name : {first, second}) folder.write(name + ".pcd", kOnePointPcd);
    Warnings warnings;
    EXPECT_THAT(stamps_s(folder / "", warnings), testing::Pointwise(testing::DoubleNear(1e-6), {first_s, second_s}))
        << first;
  }
}

TEST(ScanFolder, ReadsEurocsImuUpToALastRowThatIsCutShort) {
  const ScratchFolder folder;
  const std::string rows =
      "#timestamp [ns],w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],a_RS_S_x [m s^-2],"
      "a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]\n2500000000,1,2,3,4,5,6\n";
  for (const std::string cut : {"25", "2505000000,1,2\n", "2505000000,1,2,3,4,5,-"}) {
    Warnings warnings;
    const Track<LoggedImu> imu = open_imu_csv(folder.write("imu.csv", rows + cut), warnings);
    EXPECT_EQ(imu.count, 1);
    EXPECT_THAT(imu.open()().value(),
                testing::FieldsAre(time_at(2.5), testing::_, Vec3(1, 2, 3), Vec3(4, 5, 6), testing::_));
    EXPECT_THAT(warnings.texts(), ElementsAre(HasSubstr("imu.csv:3: the last row is cut short")));
  }
  Warnings warnings;
  const std::string resaved = "gx [rad/s];gy;gz;ax;ay;az;#timestamp [ms]\n1;2;3;4;5;6;2500\n";
  EXPECT_EQ(open_imu_csv(folder.write("imu.csv", resaved), warnings).open()().value().stamp, time_at(2.5));
  EXPECT_THAT(
      complaint_of([&] { open_imu_csv(folder.write("imu.csv", rows + "25\n2510000000,1,2,3,4,5,6"), warnings); }),
      HasSubstr("imu.csv:3: has no value"));
}

TEST(ScanFolder, NamesFilesThatLookMeantForItAndLeavesOutAScanWhoseTimeIsCut) {
  const ScratchFolder folder;
  write_three_scans(folder);
  folder.write("times.txt", "100\n101\n10");
  for (const char* name : {"imu_data.csv", "scans/attitude.csv", "notes.txt", "truth.tum"}) folder.write(name, "");
  Warnings warnings;
  EXPECT_THAT(stamps_s(folder / "", warnings), ElementsAre(100, 101));
  EXPECT_THAT(warnings.texts(),
              ElementsAre(HasSubstr("imu_data.csv: is not used; if it should be, save it as imu.csv"),
                          HasSubstr("attitude.csv: is not used"), HasSubstr("the last line is cut short")));
}

TEST(TfTree, JoinsFramesOnlyThroughTransformsThatNeverChange) {
  TfTree tree;
  tree.add({"odom", "base", level_pose({0, 0, 0}, 0)});
  tree.add({"odom", "base", level_pose({1, 0, 0}, 0)});
  tree.add({"base", "imu", level_pose({0, 1, 0}, kPi / 2)});
  tree.add({"base", "lidar", level_pose({0, 3, 0}, 0)});
  tree.add({"loop", "loop"});
  EXPECT_TRUE(tree.between("imu", "lidar").value().isApprox(level_pose({2, 0, 0}, -kPi / 2)));
  EXPECT_FALSE(tree.between("odom", "lidar"));
  EXPECT_FALSE(tree.between("loop", "lidar"));
}

}  // namespace
}  // namespace myotis
