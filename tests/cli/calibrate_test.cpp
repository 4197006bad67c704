#include "myotis/calibration/rigid_fit.h"
#include "myotis/cli/command_line.h"
#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "tests/calibration/calibration_scenes.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

using testing::HasSubstr;

class Calibrate : public testing::Test {
 protected:
  int calibrate(std::vector<std::string> words) {
    words.insert(words.begin(), "calibrate");
    words.insert(words.end(), {"--out", result_});
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = run_command_line(words);
    said_ = testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr();
    return status;
  }

  void expect_pose(const PoseFrames& frames, const Pose& truth, double within_m, double within_deg) const {
    const Pose found = read_pose_file(result_, frames);
    const double error_m = (found.translation() - truth.translation()).norm();
    const double error_deg = degrees(angle_between(found, truth));
    fmt::print("{}Off by {:.1f} cm and {:.2f}°\n", said_, 100 * error_m, error_deg);
    EXPECT_LT(error_m, within_m);
    EXPECT_LT(error_deg, within_deg);
    EXPECT_THAT(said_, HasSubstr("Residual"));
  }

  std::string survey_file(const std::string& name, const Pose& T_station_object, double size_m) const {
    std::string text = "name,x,y,z,measured_x,measured_y,measured_z\n";
    for (int i = 0; i < 3; ++i) {
      const Vec3 known = size_m * Vec3::Unit(i);
      const Vec3 measured = T_station_object * known;
      text += fmt::format("P{},{},{}\n", i, fmt::join(known, ","), fmt::join(measured, ","));
    }
    return folder_.write(name, text);
  }

  ScratchFolder folder_;
  const std::string result_ = folder_ / "result.yaml";
  std::string said_;
  Random random_{1};
};

TEST_F(Calibrate, CameraAgreesWithOpenCvsSampleCalibration) {
  const std::filesystem::path photos = public_data("checkerboard");
  if (!exists(photos)) GTEST_SKIP() << "no " << photos;
  ASSERT_EQ(calibrate({"camera", photos, "--corners", "9x6"}), 0) << said_;
  fmt::print("{}", said_);
  const Camera found = read_camera_file(result_);
  const Camera reference = read_camera_file(photos / "left_intrinsics.yml");
  EXPECT_NEAR(found.focal_px / reference.focal_px, 1, 0.01);
  EXPECT_LT((found.centre_px - reference.centre_px).norm(), 3);
  EXPECT_LT((found.unproject({560, 400}) - reference.unproject({560, 400})).norm(), 0.01);
  EXPECT_THAT(said_, HasSubstr("from 13 of 13 photographs"));
}

TEST_F(Calibrate, LidarCameraFindsTheMountFromPhotographsAndClouds) {
  BoardRig rig;
  for (int i = 0; i < 12; ++i) {
    const Pose T_camera_board = BoardRig::any_board_pose(random_);
    folder_.write(fmt::format("pairs/{}.pgm", i), rig.photograph(T_camera_board, random_));
    folder_.write(fmt::format("pairs/{}.ply", i), ply_bytes(rig.cloud(T_camera_board, random_)));
  }
  const std::string camera = folder_.write("camera.yaml", camera_file_text(rig.camera, "left"));
  const auto run = [&](const std::string& size) {
    return calibrate({"lidar-camera", folder_ / "pairs", "--camera", camera, "--corners", "7x5", "--square", "0.11",
                      "--size", size});
  };
  ASSERT_EQ(run("1.0x0.8"), 0) << said_;
  expect_pose(kLidarCameraFrames, rig.T_lidar_camera(), 0.03, 0.5);

  EXPECT_EQ(run("0.5x0.4"), 2);
  EXPECT_THAT(said_, HasSubstr("cannot hold"));
  remove(folder_ / "pairs/0.ply");
  EXPECT_EQ(run("1.0x0.8"), 2);
  EXPECT_THAT(said_, HasSubstr("0.pgm: 0 clouds have its name"));
}

TEST_F(Calibrate, FrameChainsMarkersPointsMountsAndScans) {
  const Pose T_station_world = level_pose({-7, 3, -1.6}, 2);
  const Pose T_world_a = level_pose({0.5, -1, -1.3}, 0.7);
  const Pose T_world_b = level_pose({2, 1, -1.3}, -1.5);
  ASSERT_EQ(calibrate({"frame", "--points", survey_file("a.csv", T_station_world * T_world_a, 0.3), "--markers",
                       survey_file("gate.csv", T_station_world, 3)}),
            0)
      << said_;
  expect_pose(kWorldBodyFrames, T_world_a, 1e-5, 1e-4);

  const Pose T_a_lidar = make_pose({0.1, 0, 0.3}, exp_rotation({0, 0.3, 0}));
  const Pose T_b_lidar = make_pose({-0.2, 0.1, 0.2}, exp_rotation({kPi, 0, 0}));
  const auto scan = [&](const std::string& name, const Pose& T_world_lidar) {
    return folder_.write(name, ply_bytes(scan_of(furnished_hall(), T_world_lidar, random_)));
  };
  const std::string a_in_world = folder_ / "a-in-world.yaml";
  std::filesystem::rename(result_, a_in_world);
  ASSERT_EQ(calibrate({"frame", "--scan", scan("b.ply", T_world_b * T_b_lidar), "--reference-scan",
                       scan("a.ply", T_world_a * T_a_lidar), "--reference-pose", a_in_world, "--mount",
                       folder_.write("b.yaml", pose_file_text(T_b_lidar, kBodyLidarFrames)), "--reference-mount",
                       folder_.write("a.yaml", pose_file_text(T_a_lidar, kBodyLidarFrames)), "--guess", "2", "0.5", "0",
                       "-120"}),
            0)
      << said_;
  expect_pose(kWorldBodyFrames, T_world_b, 0.02, 0.15);
}

TEST_F(Calibrate, FrameAlignsTwoRealScans) {
  const std::filesystem::path folder = public_data("formats");
  if (!exists(folder)) GTEST_SKIP() << "no " << folder;
  Pose truth = Pose::Identity();
  std::ifstream given(folder / "T_target_source.txt");
  for (int i = 0; i < 12; ++i) given >> truth(i / 4, i % 4);
  ASSERT_EQ(calibrate({"frame", "--scan", folder / "source.ply", "--reference-scan", folder / "target.ply"}), 0)
      << said_;
  expect_pose(kWorldBodyFrames, truth, 0.05, 0.5);
}

TEST_F(Calibrate, ARefusalGivesStatus2AndWritesNothing) {
  const std::string blank = folder_.write("blank.pgm", "P5\n64 64\n255\n" + std::string(4096, 'a'));
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"camera", blank, "--corners", "9x6"}, "blank.pgm: no photograph shows a whole board"},
      {{"camera", blank, "--corners", "9"}, "--corners: is '9'"},
      {{"camera", folder_.write("notes.png", "notes"), "--corners", "9x6"}, "notes.png: cannot be read as an image"},
      {{"frame", "--points", survey_file("a.csv", Pose::Identity(), 0)}, "a.csv: the points are too nearly collinear"},
      {{"frame", "--scan", blank, "--reference-scan", blank}, "unknown kind of cloud"},
      {{"frame"}, "give --points, or --scan"}};
  for (const auto& [words, reason] : cases) {
    EXPECT_EQ(calibrate(words), 2);
    EXPECT_THAT(said_, HasSubstr(reason));
  }
  EXPECT_FALSE(std::filesystem::exists(result_));
}

}  // namespace
}  // namespace myotis
