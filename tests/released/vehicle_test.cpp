#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/onboard/fly_config.h"
#include "tests/released/release_fixture.h"

namespace myotis {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

const Pose kSurveyedStart = level_pose({1, -0.5, 0.16}, radians(30));

TEST_F(Release01, CameraAndPoseFilesOpen) {
  const Camera camera = read_camera_file(file("vehicle/left.yaml"));
  EXPECT_EQ(std::pair(camera.width, camera.height), std::pair(480, 360));
  EXPECT_EQ(camera.focal_px, 300.61638172);
  EXPECT_TRUE(camera.centre_px.isApprox(Vec2(244.28137545, 176.66220201)));
  EXPECT_DOUBLE_EQ(camera.focal_px * camera.distortion.value().aspect(), 303.71306517);
  EXPECT_THAT(camera.distortion->coefficients(),
              ElementsAre(-0.09868611, -0.00523286, -0.00025886, -0.00008315, 0.00894216));
  EXPECT_TRUE(read_pose_file(file("vehicle/start.yaml"), kWorldBodyFrames).isApprox(kSurveyedStart, 1e-4));

  ASSERT_EQ(run({"calibrate", "frame", "--points", file("vehicle/points.csv"), "--tolerance", "0.01", "--out",
                 file("again.yaml")}),
            0)
      << errors_;
  EXPECT_TRUE(read_pose_file(file("again.yaml"), kWorldBodyFrames).isApprox(kSurveyedStart, 1e-4));
}

TEST_F(Release01, TheExampleVehicleOpens) {
  const FlyConfig config = read_fly_config(file("vehicle/x500.yaml"), {"radio.key_file=../team/team.key"});
  EXPECT_EQ(config.name, "red");
  EXPECT_EQ(config.radio.mission_start.time_since_epoch(), std::chrono::seconds(1'777'887'000));
  EXPECT_EQ(config.autopilot_link, "serial:/dev/ttyUSB0:921600");
  EXPECT_EQ(config.ros.domain, 0);
  EXPECT_EQ(config.ros.interface, "lo");
  EXPECT_EQ(config.uav.T_world_start.translation(), Vec3(0, 0, 0.16));
  EXPECT_EQ(config.uav.bounds.value().max(), Vec3(2, 2, 2.2));
  EXPECT_EQ(config.uav.rig.lidar.T_body_lidar.translation(), Vec3(0, 0, 0.12));
  EXPECT_EQ(config.topics.points, "/ouster/points");
  EXPECT_EQ(config.topics.depth_cameras.at(1).info, "/down/depth/camera_info");
  EXPECT_EQ(config.topics.colour_cameras.at(3).image, "/down/color/image_raw");
  const Pose& T_body_down = config.uav.rig.colour_cameras.at(3).T_body_camera;
  EXPECT_TRUE((T_body_down * Vec3::UnitZ()).isApprox(Vec3(0.1, 0, -1.05)));
}

TEST_F(Release01, AVehicleThatFlewOpensWithAllItsSettings) {
  FlyConfig config = read_fly_config(file("team/uav1/fly.yaml"), {});
  const YamlValue settings =
      KeyReader::read_map({}, "", [&](KeyReader& keys) { keys.read(config.uav.settings.fields()); });
  EXPECT_EQ(losses(document_of(settings), yaml_document(text("team/uav1/fly.yaml"))["settings"]), "");
  const Rig& rig = config.uav.rig;
  EXPECT_EQ(std::pair(rig.lidar.columns, rig.lidar.rings), std::pair(256, 16));
  EXPECT_EQ(rig.depth_cameras.size(), 2U);
  ASSERT_EQ(rig.colour_cameras.size(), 4U);
  EXPECT_EQ(rig.colour_cameras[0].centre_px, Vec2(192, 144));
  EXPECT_TRUE(
      rig.colour_cameras[0].T_body_camera.isApprox(Camera::looking(radians(40), 0, 1, 1, 1).T_body_camera, 1e-6));
}

TEST_F(Release01, EveryOtherKeyOfAVehicleKeepsItsValue) {
  const FlyConfig config = read_fly_config(file("vehicle/every-key.yaml"), {});
  const UavConfig& uav = config.uav;
  EXPECT_EQ(uav.id, 2);
  EXPECT_EQ(config.radio.mission_start.time_since_epoch(), std::chrono::milliseconds(1'777'887'000'500));
  EXPECT_EQ(uav.mission_end, time_at(900));
  EXPECT_TRUE(uav.T_world_start.isApprox(kSurveyedStart, 1e-4));
  EXPECT_EQ(uav.gate, Vec3(4, 0, 1.2));
  EXPECT_EQ(std::tuple(uav.return_to, uav.strategy, uav.enhance_paths, uav.cooperate, uav.localization),
            std::tuple(ReturnTo::kNetwork, Strategy::kGreedy, false, false, LocalizationMethod::kLidar));
  const Airframe& airframe = uav.rig.airframe;
  EXPECT_THAT((std::array{airframe.mass_kg, airframe.max_thrust_n, airframe.radius_m, airframe.rest_height_m}),
              ElementsAre(2.5, 60, 0.35, 0.2));
  EXPECT_EQ(
      std::tuple(config.autopilot.approval_channel, config.autopilot.endurance_s, config.autopilot.battery_reserve),
      std::tuple(8, 800, 0.2));
  EXPECT_EQ(config.ros.domain, 42);
  EXPECT_EQ(config.ros.interface, "wlan0");
  EXPECT_THAT(config.ros.peers, ElementsAre("laptop"));
  EXPECT_EQ(std::tuple(uav.rig.lidar.min_range_m, uav.rig.lidar.max_range_m, config.sweep_s),
            std::tuple(0.5, 40, 0.05));
  EXPECT_EQ(config.topics.imu, "/imu");
  EXPECT_THAT(config.imu_unit_mps2 * (config.R_body_imu * Vec3::UnitZ()).z(), DoubleNear(-9.81, 0.01));
  EXPECT_EQ(uav.rig.depth_cameras.at(0).max_range_m, 6);
  EXPECT_EQ(config.topics.colour_cameras.at(0).detections, "/boxes");
  EXPECT_EQ(uav.rig.colour_cameras.at(0).width, 480);
  EXPECT_EQ(uav.rig.colour_cameras[0].T_body_camera.translation(), Vec3(0.1, 0, 0.12));
  EXPECT_EQ(config.radio.peers.at(0).port(), 7300);
  EXPECT_EQ(config.radio.rate_kbps, 250);
  EXPECT_EQ(config.folder, file("vehicle/logs"));
  EXPECT_EQ(config.log_mb_per_s, 2);
}

}  // namespace
}  // namespace myotis
