#include "myotis/onboard/sensor_check.h"

#include "tests/onboard/example_config.h"

namespace myotis {
namespace {

/// A second of a sound vehicle's readings, which a test may spoil first.
class StandingVehicle : public ExampleConfig {
 protected:
  StandingVehicle() {
    for (int i = 0; i < 500; ++i) scan_.points.push_back({Vec3f(5 * std::cos(i), 5 * std::sin(i), i % 5 - 2)});
  }

  SensorCheck listen() const {
    SensorCheck check(config_);
    for (int step = 0; step < 200; ++step) {
      const Time now = time_at(0.005 * step);
      if (step % imu_every_ < imu_burst_) check.add(ImuSample{now, imu_.angular_velocity, imu_.acceleration}, now);
      if (step % 20 != 0) continue;
      const Time end = now + lidar_clock_;
      check.add(LidarScan{end - sweep_, end, scan_.points}, now);
      for (int i = 0; i < 2; ++i) check.add(DepthImage{now, i}, now);
      for (int i = 0; i < 4; ++i) {
        check.add_camera_info(i, Camera::looking(0, 0, 384, 288, 1.5));
        if (i != silent_camera_) check.add(CameraImage{now, i, {image_width_, 288}}, now);
      }
    }
    return check;
  }

  void expect_only(const std::string& part, const std::vector<RosTopicStatus>& topics = {}) const {
    EXPECT_THAT(listen().problems(topics), testing::ElementsAre(testing::HasSubstr(part)));
  }

  FlyConfig config_ = read({"imu.topic=/imu", "start.heading_deg=70"});
  ImuSample imu_{.angular_velocity = {0.01, 0, 0}, .acceleration = {0, 0, 9.8}};
  int imu_every_ = 1;
  int imu_burst_ = 1;
  LidarScan scan_;
  Duration lidar_clock_{};
  Duration sweep_ = duration_of(0.1);
  int image_width_ = 384;
  int silent_camera_ = -1;
};

TEST_F(StandingVehicle, PassesAndLearnsItsTiltAndItsCameras) {
  imu_.acceleration = exp_rotation({0.1, -0.15, 0}) * Vec3(0, 0, kGravityMps2);
  const SensorCheck check = listen();
  EXPECT_THAT(check.problems({}), testing::IsEmpty());
  const UavConfig uav = check.completed_config();
  EXPECT_TRUE((uav.T_world_start.linear() * imu_.acceleration).isApprox(Vec3(0, 0, kGravityMps2)));
  EXPECT_NEAR(degrees(heading_of(uav.T_world_start.linear())), 70, 1e-6);
  EXPECT_EQ(uav.rig.colour_cameras[1].width, 384);
  EXPECT_TRUE(uav.rig.colour_cameras[1].T_body_camera.isApprox(config_.uav.rig.colour_cameras[1].T_body_camera));
}

TEST_F(StandingVehicle, NamesWhatIsWrongWithTheImu) {
  imu_.acceleration = {0, 0, 1};
  expect_only("/imu: feels 1.00 m/s² at rest, not 9.81; set imu.acceleration_unit to g");
  imu_.acceleration = {0, 0, -9.8};
  expect_only("feels gravity 180° from");
  imu_.acceleration = {0, 0, NAN};
  expect_only("not finite");
  imu_ = {.angular_velocity = {0.4, 0.3, 0}, .acceleration = {0, 0, 9.8}};
  expect_only("not degrees");
  imu_.angular_velocity.setZero();
  config_.uav.localization = LocalizationMethod::kLidar;
  expect_only("gives no attitude");
  imu_every_ = 4;
  expect_only("too slow");
}

TEST_F(StandingVehicle, GoesByTheMeanRateHoweverTheReadingsBunch) {
  imu_every_ = 8;
  imu_burst_ = 4;
  EXPECT_THAT(listen().problems({}), testing::IsEmpty());
  imu_burst_ = 2;
  expect_only("/imu: is too slow");
  imu_every_ = 200;
  imu_burst_ = 20;
  expect_only("/imu: is too slow");
}

TEST_F(StandingVehicle, NamesWhatIsWrongWithTheLidar) {
  sweep_ = {};
  expect_only("have no times");
  config_.uav.rig.lidar.vertical_fov = radians(30);
  expect_only("vertical_fov_deg");
  config_.uav.rig.lidar = {.columns = 64, .rings = 4};
  expect_only("500 returns from 64x4 rays");
  for (LidarPoint& point : scan_.points) point.position *= 1000;
  expect_only("gives metres");
  lidar_clock_ = duration_of(37);
  expect_only("/ouster/points: its stamps are 37.000 s ahead of");
  lidar_clock_ = duration_of(-0.5);
  expect_only("0.500 s behind");
  lidar_clock_ = duration_of(-0.2);
  expect_only("0.200 s behind");
}

TEST_F(StandingVehicle, TellsAMissingTopicFromASilentOne) {
  silent_camera_ = 1;
  expect_only("/right/image_raw: nobody publishes", {{"/right/image_raw", 0, 0}});
  expect_only("its publisher is silent", {{"/right/image_raw", 1, 0}});
  expect_only("odd encoding", {{"/right/image_raw", 1, 5, "odd encoding"}});
  expect_only("has fallen silent", {{"/right/image_raw", 1, 5}});
}

TEST_F(StandingVehicle, ComparesImagesWithTheirCalibration) {
  image_width_ = 640;
  EXPECT_THAT(
      listen().problems({}),
      testing::AllOf(testing::SizeIs(4), testing::Each(testing::HasSubstr("640x288, but its calibration is for 384"))));
}

}  // namespace
}  // namespace myotis
