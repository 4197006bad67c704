#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/lidar_imu_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "tests/onboard/example_config.h"

namespace myotis {
namespace {

TEST_F(ExampleConfig, PointsItsCamerasAsTheSimulatedX500Does) {
  const FlyConfig config = read();
  const Rig x500 = Rig::x500();
  ASSERT_EQ(config.uav.rig.colour_cameras.size(), 4);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_TRUE(config.uav.rig.colour_cameras[i].T_body_camera.linear().isApprox(
        x500.colour_cameras[i].T_body_camera.linear()));
  }
  const Camera& down = config.uav.rig.depth_cameras.at(1).camera;
  EXPECT_TRUE(down.T_body_camera.linear().isApprox(x500.depth_cameras[1].camera.T_body_camera.linear()));
  EXPECT_NEAR(degrees(2 * std::atan(down.height / 2.0 / down.focal_px)), 56, 0.6);
  EXPECT_TRUE(config.autopilot.needs_imu);
  EXPECT_EQ(config.uav.settings.limits.speed_mps, 0.5);
}

TEST_F(ExampleConfig, TakesCalibrationFilesAsTheyAre) {
  const Pose T_body_lidar = level_pose({0.1, 0, 0.2}, radians(90));
  const Pose T_lidar_camera = make_pose({0.05, 0.02, -0.1}, exp_rotation({0.3, -1, 0.5}));
  const Pose T_world_body = make_pose({1, 1, 0.2}, exp_rotation({0.02, 0, 1}));
  folder_.write("lidar.yaml", pose_file_text(T_body_lidar, kBodyLidarFrames));
  folder_.write("left-mount.yaml", pose_file_text(T_lidar_camera, kLidarCameraFrames));
  folder_.write("red.yaml", pose_file_text(T_world_body, kWorldBodyFrames));
  folder_.write("left.yaml", camera_file_text(Camera::looking(0, 0, 640, 480, 1.5), "left"));
  const FlyConfig config = read({"lidar.mount=lidar.yaml", "start=red.yaml",
                                 "cameras.0={topic: /left, calibration: left.yaml, mount: left-mount.yaml}"});
  const Camera& left = config.uav.rig.colour_cameras[0];
  EXPECT_EQ(left.width, 640);
  EXPECT_TRUE(left.T_body_camera.isApprox(T_body_lidar * T_lidar_camera, 1e-5));
  EXPECT_TRUE(config.uav.T_world_start.isApprox(T_world_body, 1e-5));
  EXPECT_THAT(complaint_of([&] { read({"lidar.mount=red.yaml"}); }), testing::HasSubstr("whose parent is 'body'"));
}

TEST_F(ExampleConfig, TakesTheKeysOfLidarImuYaml) {
  const LidarCalibration found{make_pose({0.1, -0.02, 0.2}, exp_rotation({0.03, -0.2, 1.5})), duration_of(-0.025)};
  const std::string text = lidar_imu_text({.lidar = found});
  const auto group = [&](const std::string& opening, const std::string& next) {
    const std::size_t first = text.find(opening) + opening.size();
    return text.substr(first, text.find(next, first) - first);
  };
  const FlyConfig config = read(
      {"lidar.mount=" + group("\nlidar:\n  mount:\n", "\nsettings:"), "settings=" + group("\nsettings:\n", "\n#")});
  EXPECT_TRUE(config.uav.rig.lidar.T_body_lidar.isApprox(found.T_body_lidar, 1e-4));
  EXPECT_EQ(config.uav.settings.odometry.clock_offset_s, -0.025);
}

TEST_F(ExampleConfig, SaysWhatIsWrongAndHowToMendIt) {
  for (const auto& [assignment, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"format=2", "use a newer Myotis"},
           {"id=0", "from 1 to 32"},
           {"name=../red", "cannot name a folder"},
           {"lidar.topic=points", "write /points"},
           {"lidar.colums=512", "did you mean 'columns'?"},
           {"vehicle.max_thrust_n=7.2", "in newtons"},
           {"start.position=[9, 0, 0]", "the start lies outside"},
           {"cameras=[]", "list from 1 to 8"},
           {"cameras.0.boxes_topic=/boxes", "remove one of them"},
           {"cameras.0={topic: /left, mount: {position: [0, 0, 0]}}", "add it, or info_topic"},
           {"cameras.0.mount=absent.yaml", "absent.yaml"},
           {"autopilot.unchecked_parameters=FS_OPTIONS", "not a list of names"},
           {"ros.peers=somewhere", "not a list of hosts"},
           {"radio.key_file=other.key", "myotis keygen"}}) {
    const std::vector overrides{assignment};
    EXPECT_THAT(complaint_of([&] { read(overrides); }), testing::HasSubstr(complaint));
  }
}

}  // namespace
}  // namespace myotis
