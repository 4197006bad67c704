#include <gmock/gmock.h>

#include "myotis/core/errors.h"
#include "myotis/links/ros/ros_topic.h"
#include "myotis/links/ros/sensor_publisher.h"
#include "myotis/links/ros/sensor_subscriber.h"
#include "tests/links/eventually.h"

namespace myotis {
namespace {

LidarScan scan_with(int points, Time start) {
  LidarScan scan{start, start + std::chrono::milliseconds(100)};
  for (int i = 0; i < points; ++i) scan.points.push_back({Vec3f(1, i % 1000, 2), 50, 0.1F * i / points});
  return scan;
}

class RosLink : public testing::Test {
 protected:
  RosNetwork network() const {
    RosNetwork stock = domain.network();
    // All that Linux grants by default, whatever this machine would.
    stock.socket_buffer_bytes = 212992;
    return stock;
  }

  /// Publishes until `take` gives something, as discovery takes its time.
  template <class Reading>
  Reading pass(const Reading& reading, const std::function<std::optional<Reading>()>& take) {
    std::optional<Reading> taken;
    int tries = 0;
    works_eventually([&] {
      if (tries++ % 20 == 0) publisher.publish(reading);
      return (taken = take()).has_value();
    });
    return taken.value();
  }

  const Rig rig = Rig::x500();
  const SensorTopics topics{
      "/a/points", "/a/imu", {{}, {"/a/depth", "/a/depth_info"}}, {{"/a/image", "/a/info", "/a/boxes"}}};
  const Duration zero = std::chrono::seconds(1'800'000'000);
  PrivateRosDomain domain;
  RosNode drivers{network(), zero};
  RosNode vehicle{network(), zero};
  SensorPublisher publisher{drivers, topics, rig, "a"};
  SensorSubscriber subscriber{vehicle, topics};
};

TEST_F(RosLink, EachKindOfReadingArrivesAsItLeft) {
  const Time time = time_at(2.5);
  const auto scan = pass<LidarScan>(scan_with(100, time), [&] { return subscriber.take_scan(0.1); });
  EXPECT_THAT(scan, testing::FieldsAre(time, time_at(2.6), testing::SizeIs(100)));
  EXPECT_THAT(scan.points.back(), testing::FieldsAre(Vec3f(1, 99, 2), 50, testing::FloatEq(0.099)));

  const ImuSample imu{time, {1, 2, 3}, {4, 5, 6}, Quat(0.5, 0.5, -0.5, 0.5)};
  const auto sample = pass<ImuSample>(imu, [&] {
    const std::vector<ImuSample> samples = subscriber.take_imu();
    return samples.empty() ? std::nullopt : std::optional(samples.back());
  });
  EXPECT_THAT(sample, testing::FieldsAre(time, imu.angular_velocity, imu.acceleration, imu.attitude));

  DepthImage depth{time, 1};
  for (int i = 0; i < 80 * 60; ++i) depth.depth_m.push_back(0.001F * i);
  EXPECT_THAT(pass<DepthImage>(depth, [&] { return subscriber.take_depth(1, rig.depth_cameras[1].camera); }),
              testing::FieldsAre(time, 1, depth.depth_m));

  CameraImage image{time, 0, {384, 288}};
  for (int i = 0; i < 3 * 384 * 288; ++i) image.pixels.bytes.push_back(i % 251);
  EXPECT_THAT(pass<CameraImage>(image, [&] { return subscriber.take_image(0); }),
              testing::FieldsAre(time, 0, testing::FieldsAre(384, 288, image.pixels.bytes)));

  const DetectionFrame boxes{time, 0, {{ArtifactClass::kDrill, 0.75, {Vec2(1, 2), Vec2(30, 40)}}}};
  const auto found = pass<DetectionFrame>(
      boxes, [&] { return subscriber.colour_camera(0) ? subscriber.take_detections(0) : std::nullopt; });
  ASSERT_EQ(found.detections.size(), 1U);
  EXPECT_EQ(found.detections[0].kind, ArtifactClass::kDrill);
  EXPECT_TRUE(found.detections[0].box_px.isApprox(boxes.detections[0].box_px));
  EXPECT_EQ(subscriber.colour_camera(0).value().centre_px, rig.colour_cameras[0].centre_px);

  EXPECT_FALSE(subscriber.take_image(3));
  EXPECT_THAT(
      subscriber.status(),
      testing::AllOf(testing::SizeIs(7), testing::Each(testing::FieldsAre(testing::_, 1, testing::Gt(0U), ""))));
}

TEST_F(RosLink, CloudsFarBiggerThanTheSocketsBufferAllArrive) {
  pass<LidarScan>(scan_with(100, Time()), [&] { return subscriber.take_scan(); });
  for (int i = 1; i <= 10; ++i) {
    publisher.publish(scan_with(2048 * 128, time_at(i)));
    std::optional<LidarScan> scan;
    ASSERT_TRUE(works_eventually([&] { return (scan = subscriber.take_scan()) && scan->start == time_at(i); }));
    EXPECT_EQ(scan->points.size(), 2048U * 128);
  }
}

TEST_F(RosLink, ASlowTakerFindsOnlyTheNewestScans) {
  SensorSubscriber witness(vehicle, {topics.points});
  pass<LidarScan>(scan_with(100, Time()), [&] { return witness.take_scan(); });
  for (int i = 1; i <= 20; ++i) {
    publisher.publish(scan_with(100, time_at(i)));
    ASSERT_TRUE(works_eventually([&] { return witness.take_scan().value_or(LidarScan{}).start == time_at(i); }));
  }
  // The last may still be on its way from one subscriber to the other.
  EXPECT_GE(subscriber.take_scan().value().start, time_at(18));
}

TEST_F(RosLink, ADamagedMessageBecomesItsTopicsProblem) {
  const RosWriter writer(drivers, topics.points, kRosPointCloud2, 1);
  EXPECT_TRUE(works_eventually([&] {
    writer.write(std::string("\0\1\0\0 not a cloud", 16));
    return !subscriber.take_scan() && !subscriber.status().front().problem.empty();
  }));
}

TEST_F(RosLink, AnotherPrivateDomainHearsNothing) {
  const PrivateRosDomain other;
  const RosNode stranger(other.network(), zero);
  SensorSubscriber outsider(stranger, topics);
  const RosNode latecomer(network(), zero);
  SensorSubscriber insider(latecomer, topics);
  pass<LidarScan>(scan_with(100, Time()), [&] { return insider.take_scan(); });
  EXPECT_NE(other.network().domain, network().domain);
  EXPECT_EQ(outsider.status().front().publishers, 0);
}

TEST_F(RosLink, TwentyUavsFindTheSimulator) {
  std::deque<RosNode> nodes;
  std::deque<SensorSubscriber> uavs;
  for (int i = 0; i < 20; ++i) uavs.emplace_back(nodes.emplace_back(network(), zero), SensorTopics{topics.points});
  for (SensorSubscriber& uav : uavs) pass<LidarScan>(scan_with(100, Time()), [&] { return uav.take_scan(); });
}

TEST_F(RosLink, BadSettingsAreTheUsersFault) {
  for (const char* topic : {"points", "/a//b", "/a/", "/a b", "/1a"}) {
    EXPECT_THROW(SensorSubscriber(vehicle, {topic}), InputError) << topic;
  }
  EXPECT_THROW(RosNode({.domain = 233}, zero), InputError);
  EXPECT_THROW(RosNode({.domain = network().domain, .interface = "<lo>"}, zero), InputError);
  EXPECT_THROW(RosNode({.domain = network().domain, .interface = "nosuchcard0"}, zero), InputError);
  EXPECT_THROW(RosNode({.domain = network().domain, .peers = {"127.0.0.1"}}, zero), InputError);
}

}  // namespace
}  // namespace myotis
