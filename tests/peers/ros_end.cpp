// Our end of the exchange with fastdds_peer.cpp, whose path is in FASTDDS_PEER.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <future>

#include "myotis/links/ros/rviz_publisher.h"
#include "myotis/links/ros/sensor_publisher.h"
#include "myotis/links/ros/sensor_subscriber.h"
#include "tests/links/eventually.h"
#include "tests/links/network_namespace.h"
#include "tests/links/ros_settings.h"

namespace myotis {
namespace {

using testing::FieldsAre;

const Time kStamp = time_at(2.5);

/// Throws if nothing comes.
auto awaited(const auto& take) {
  decltype(take()) taken;
  works_eventually([&] { return (taken = take()).has_value(); });
  return taken.value();
}

void expect_their_sensors(const RosNode& node, const Rig& rig) {
  SensorSubscriber theirs(
      node,
      {"/theirs/points", "/theirs/imu", {{"/theirs/depth"}}, {{"/theirs/image", "/theirs/info", "/theirs/boxes"}}});
  const LidarScan scan = awaited([&] { return theirs.take_scan(); });
  ASSERT_THAT(scan, FieldsAre(kStamp, time_at(2.6023), testing::SizeIs(32 * 1024)));
  EXPECT_THAT(scan.points.back(), FieldsAre(Vec3f(1, 1023, 31), 77, testing::FloatEq(0.1023)));

  std::vector<ImuSample> samples;
  ASSERT_TRUE(works_eventually([&] { return !(samples = theirs.take_imu()).empty(); }));
  EXPECT_THAT(samples[0], FieldsAre(kStamp, Vec3(1, 2, 3), Vec3(4, 5, 6), Quat(0.8, 0, 0, 0.6)));

  const CameraImage image = awaited([&] { return theirs.take_image(0); });
  ASSERT_THAT(image, FieldsAre(kStamp, 0, FieldsAre(640, 480, testing::SizeIs(3 * 640 * 480))));
  EXPECT_THAT(std::vector(image.pixels.bytes.end() - 3, image.pixels.bytes.end()), testing::ElementsAre(3, 2, 1));
  EXPECT_THAT(awaited([&] { return theirs.take_depth(0, rig.depth_cameras[0].camera); }),
              FieldsAre(kStamp, 0, std::vector(80 * 60, 1.5F)));

  const Camera camera = awaited([&] { return theirs.colour_camera(0); });
  EXPECT_THAT(camera, FieldsAre(640, 480, 400, Vec2(320, 242), testing::_, testing::_));
  EXPECT_THAT(camera.distortion.value().coefficients(), testing::ElementsAre(-0.1, 0.01, 0.001, 0.002, 0.003));
  EXPECT_DOUBLE_EQ(camera.distortion->aspect(), 1.01);

  const DetectionFrame boxes = awaited([&] { return theirs.take_detections(0); });
  ASSERT_THAT(boxes, FieldsAre(kStamp, 0, testing::ElementsAre(FieldsAre(ArtifactClass::kBackpack, 0.75, testing::_))));
  EXPECT_EQ(boxes.detections[0].box_px.min(), Vec2(90, 45));
  EXPECT_EQ(boxes.detections[0].box_px.max(), Vec2(110, 55));
}

void publish_ours(SensorPublisher& sensors, RvizPublisher& rviz) {
  sensors.publish(LidarScan{kStamp, kStamp, std::vector(20000, LidarPoint{{1, 2, 3}, 50, 0.0625})});
  sensors.publish(ImuSample{kStamp, {1, 2, 3}, {4, 5, 6}, Quat(0.8, 0, 0, 0.6)});
  sensors.publish(CameraImage{kStamp, 0, {384, 288, std::vector<std::uint8_t>(3 * 384 * 288, 9)}});
  sensors.publish(DepthImage{kStamp, 0, std::vector(80 * 60, 1.5F)});
  sensors.publish(
      DetectionFrame{kStamp, 0, std::vector(2, Detection{ArtifactClass::kRope, 0.75, {Vec2(90, 45), Vec2(110, 55)}})});
  const VehicleState state{.time = kStamp,
                           .position = {1, 2, 3},
                           .velocity = {0, 2, 0},
                           .orientation = exp_rotation({0, 0, kPi / 2}),
                           .angular_velocity = {0, 0, 0.5}};
  rviz.publish_state(state);
  rviz.publish_path(kStamp, std::vector<TimedPose>{{}, {kStamp, state.pose()}});
  if (rviz.map_wanted()) rviz.publish_map(kStamp, std::vector(100'000, Vec3f(7, 8, 9)));
}

int run_peer(int domain, const std::string& setup) {
  return std::system(fmt::format("\"$FASTDDS_PEER\" {} {}", domain, setup).c_str());
}

/// `peer` gives its exit status.
void exchange_each_type(const RosNetwork& network, const std::function<int()>& peer) {
  const Rig rig = Rig::x500();
  const RosNode node(network, std::chrono::seconds(1'800'000'000));
  SensorPublisher sensors(
      node, {"/ours/points", "/ours/imu", {{"/ours/depth"}}, {{"/ours/image", "/ours/info", "/ours/boxes"}}}, rig,
      "uav-1");
  RvizPublisher rviz(node, "uav-1", rig);
  std::future<int> peer_status = std::async(std::launch::async, peer);

  // The peer stops once it has all of ours, so theirs come first.
  expect_their_sensors(node, rig);
  while (peer_status.wait_for(std::chrono::milliseconds(500)) != std::future_status::ready) publish_ours(sensors, rviz);
  EXPECT_EQ(peer_status.get(), 0);
}

TEST(FastDds, ExchangesEachTypeWithUs) {
  const PrivateRosDomain domain;
  exchange_each_type(domain.network(), [&] { return run_peer(domain.network().domain, "loopback"); });
}

struct Meeting {
  std::string name;
  std::string our_keys;
  std::string their_setup;
  bool on_the_laptop = false;
};

class FastDdsDiscovery : public testing::TestWithParam<Meeting> {};

TEST_P(FastDdsDiscovery, ExchangesEachTypeWithUs) {
  if (!NetworkNamespace::permitted()) GTEST_SKIP() << "may not make network namespaces";
  const NetworkNamespace uav;
  const NetworkNamespace laptop;
  uav.connect("wlan0", "192.0.2.1/24", laptop, "192.0.2.2/24");
  const Meeting& meeting = GetParam();
  const auto peer = [&] {
    return (meeting.on_the_laptop ? laptop : uav).inside([&] { return run_peer(0, meeting.their_setup); });
  };
  uav.inside([&] { exchange_each_type(ros_network_of(meeting.our_keys), peer); });
}

INSTANTIATE_TEST_SUITE_P(AsInRos, FastDdsDiscovery,
                         testing::Values(Meeting{"LoHumble", "{interface: lo}", "humble_localhost"},
                                         Meeting{"LocalhostHumble", "{}", "humble_localhost"},
                                         Meeting{"LocalhostJazzy", "{}", "jazzy_localhost"},
                                         Meeting{"LocalhostDefault", "{}", "default"},
                                         Meeting{"SubnetHumble", "{discovery: subnet}", "humble_localhost"},
                                         Meeting{"SubnetJazzy", "{discovery: subnet}", "jazzy_localhost"},
                                         Meeting{"SubnetRviz", "{discovery: subnet}", "default", true},
                                         Meeting{"PeerRviz", "{peers: [192.0.2.2]}", "jazzy_localhost", true}),
                         [](const testing::TestParamInfo<Meeting>& meeting) { return meeting.param.name; });

}  // namespace
}  // namespace myotis
