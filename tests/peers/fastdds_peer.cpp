// Plays a vehicle's drivers and an RViz for ros_end.cpp, with nothing of Myotis in it.
// usage: fastdds_peer DOMAIN SETUP

#include <cmath>
#include <cstring>
#include <thread>

#include "fastdds_node.h"
// The generated code, in this one translation unit.
#include "ros_types.cxx"
#include "ros_typesPubSubTypes.cxx"

namespace {

using namespace sensor_msgs::msg;
using namespace vision_msgs::msg;

constexpr int kStampS = 1'800'000'002;
constexpr unsigned kStampNs = 500'000'000;

template <class Message>
Message stamped() {
  Message message;
  message.header().stamp().sec(kStampS);
  message.header().stamp().nanosec(kStampNs);
  message.header().frame_id("sensor");
  return message;
}

void set(auto& v, double x, double y, double z) { std::tie(v.x(), v.y(), v.z()) = std::tuple(x, y, z); }
bool near(double a, double b) { return std::abs(a - b) < 1e-6; }
bool is(const auto& v, double x, double y, double z) { return near(v.x(), x) && near(v.y(), y) && near(v.z(), z); }

bool has_header(const auto& message, const std::string& frame) {
  const auto& header = message.header();
  return header.stamp().sec() == kStampS && header.stamp().nanosec() == kStampNs && header.frame_id() == frame;
}

float float_at(const std::vector<std::uint8_t>& data, std::size_t offset) {
  float value = NAN;
  if (offset + sizeof value <= data.size()) std::memcpy(&value, &data[offset], sizeof value);
  return value;
}

/// Laid out as Ouster's: padded points with times in nanoseconds.
PointCloud2 ouster_cloud() {
  struct Point {
    float x, y, z, padding, intensity;
    std::uint32_t t;
  };
  auto cloud = stamped<PointCloud2>();
  cloud.height(32);
  cloud.width(1024);
  cloud.point_step(sizeof(Point));
  cloud.row_step(1024 * sizeof(Point));
  for (const auto& [name, offset] :
       std::map<std::string, int>{{"x", 0}, {"y", 4}, {"z", 8}, {"intensity", 16}, {"t", 20}}) {
    PointField& field = cloud.fields().emplace_back();
    std::tie(field.name(), field.offset(), field.datatype(), field.count()) =
        std::tuple(name, offset, name == "t" ? 6 : 7, 1);
  }
  cloud.data().resize(32 * cloud.row_step());
  for (unsigned i = 0; i < 32 * 1024; ++i) {
    const Point point{1, static_cast<float>(i % 1024), static_cast<float>(i / 1024), 0, 77, i % 1024 * 100'000};
    std::memcpy(&cloud.data()[i * sizeof point], &point, sizeof point);
  }
  return cloud;
}

Image plain_image(const std::string& encoding, const std::vector<std::uint8_t>& pixel, unsigned width,
                  unsigned height) {
  auto image = stamped<Image>();
  std::tie(image.width(), image.height(), image.step()) = std::tuple(width, height, width * pixel.size());
  image.encoding(encoding);
  for (unsigned i = 0; i < width * height; ++i) image.data().insert(image.data().end(), pixel.begin(), pixel.end());
  return image;
}

Detection2DArray boxes() {
  auto array = stamped<Detection2DArray>();
  for (const char* likeliest : {"person", "backpack"}) {
    Detection2D& box = array.detections().emplace_back();
    for (const auto& [name, score] : {std::pair("drill", 0.125), std::pair(likeliest, 0.75)}) {
      ObjectHypothesis& hypothesis = box.results().emplace_back().hypothesis();
      hypothesis.class_id(name);
      hypothesis.score(score);
    }
    std::tie(box.bbox().center().position().x(), box.bbox().center().position().y()) = std::pair(100, 50);
    std::tie(box.bbox().size_x(), box.bbox().size_y(), box.id()) = std::tuple(20, 10, "track 7");
  }
  return array;
}

void play_drivers(FastDdsNode& node) {
  node.publish<PointCloud2PubSubType>("/theirs/points", ouster_cloud(), true);
  auto imu = stamped<Imu>();
  set(imu.orientation(), 0, 0, 0.6);
  imu.orientation().w(0.8);
  set(imu.angular_velocity(), 1, 2, 3);
  set(imu.linear_acceleration(), 4, 5, 6);
  node.publish<ImuPubSubType>("/theirs/imu", imu, false);
  node.publish<ImagePubSubType>("/theirs/image", plain_image("bgr8", {1, 2, 3}, 640, 480), true);
  node.publish<ImagePubSubType>("/theirs/depth", plain_image("16UC1", {0xdc, 0x05}, 320, 240), false);
  auto info = stamped<CameraInfo>();
  std::tie(info.width(), info.height(), info.distortion_model()) = std::tuple(640, 480, "plumb_bob");
  info.d({-0.1, 0.01, 0.001, 0.002, 0.003});
  info.k({400, 0, 319.5, 0, 404, 241.5, 0, 0, 1});
  node.publish<CameraInfoPubSubType>("/theirs/info", info, true);
  node.publish<Detection2DArrayPubSubType>("/theirs/boxes", boxes(), true);
}

void expect_sensors(FastDdsNode& node) {
  node.expect<PointCloud2PubSubType>("/ours/points", true, [](const PointCloud2& m) {
    return has_header(m, "uav-1/lidar") && m.width() * m.height() == 20000 && m.fields().size() == 5 &&
           m.fields()[4].name() == "time" && m.fields()[4].datatype() == 7 && !m.is_bigendian() &&
           float_at(m.data(), 19999 * m.point_step() + m.fields()[4].offset()) == 0.0625F;
  });
  node.expect<ImuPubSubType>("/ours/imu", false, [](const Imu& m) {
    return has_header(m, "uav-1/imu") && is(m.orientation(), 0, 0, 0.6) && near(m.orientation().w(), 0.8) &&
           is(m.angular_velocity(), 1, 2, 3) && is(m.linear_acceleration(), 4, 5, 6);
  });
  node.expect<ImagePubSubType>("/ours/image", true, [](const Image& m) {
    return has_header(m, "uav-1/camera0_optical") && m.encoding() == "rgb8" && m.width() == 384 && m.height() == 288 &&
           m.step() == 3 * 384 && m.data() == std::vector<std::uint8_t>(3 * 384 * 288, 9);
  });
  node.expect<ImagePubSubType>("/ours/depth", false, [](const Image& m) {
    return m.encoding() == "32FC1" && m.step() == 4 * 80 && float_at(m.data(), 4 * (80 * 60 - 1)) == 1.5F;
  });
  node.expect<CameraInfoPubSubType>("/ours/info", true, [](const CameraInfo& m) {
    return m.width() == 384 && m.distortion_model() == "plumb_bob" && m.d().size() == 5 && near(m.k()[0], 192) &&
           near(m.k()[2], 191.5) && near(m.p()[6], 143.5) && m.r()[8] == 1 && !m.roi().do_rectify();
  });
  node.expect<Detection2DArrayPubSubType>("/ours/boxes", true, [](const Detection2DArray& m) {
    const Detection2D& box = m.detections().at(1);
    const ObjectHypothesis& hypothesis = box.results().at(0).hypothesis();
    return has_header(m, "uav-1/camera0_optical") && hypothesis.class_id() == "rope" && hypothesis.score() == 0.75 &&
           box.bbox().center().position().x() == 100 && box.bbox().center().position().y() == 50 &&
           box.bbox().size_x() == 20 && box.bbox().size_y() == 10;
  });
}

void play_rviz(FastDdsNode& node) {
  // The UAV faces along y and flies that way.
  node.expect<nav_msgs::msg::OdometryPubSubType>("/uav_1/odometry", true, [](const auto& m) {
    return has_header(m, "map") && m.child_frame_id() == "uav-1/base_link" && is(m.pose().pose().position(), 1, 2, 3) &&
           is(m.pose().pose().orientation(), 0, 0, std::sqrt(0.5)) && is(m.twist().twist().linear(), 2, 0, 0) &&
           is(m.twist().twist().angular(), 0, 0, 0.5);
  });
  node.expect<tf2_msgs::msg::TFMessagePubSubType>("/tf", true, [](const auto& m) {
    const auto& link = m.transforms().at(0);
    return has_header(link, "map") && link.child_frame_id() == "uav-1/base_link" &&
           is(link.transform().translation(), 1, 2, 3) && near(link.transform().rotation().w(), std::sqrt(0.5));
  });
  node.expect<tf2_msgs::msg::TFMessagePubSubType>("/tf_static", true, [](const auto& m) {
    return m.transforms().size() == 8 && m.transforms().back().child_frame_id() == "uav-1/camera3_optical";
  });
  node.expect<nav_msgs::msg::PathPubSubType>("/uav_1/path", true, [](const auto& m) {
    return has_header(m, "map") && has_header(m.poses().at(1), "map") && is(m.poses()[1].pose().position(), 1, 2, 3);
  });
  node.expect<PointCloud2PubSubType>("/uav_1/map", true, [](const PointCloud2& m) {
    return has_header(m, "map") && m.width() == 100'000 && m.point_step() == 12 && float_at(m.data(), 1'199'996) == 9;
  });
}

}  // namespace

int main(int /*count*/, char** arguments) {
  FastDdsNode node(std::stoi(arguments[1]), arguments[2]);
  play_drivers(node);
  expect_sensors(node);
  play_rviz(node);
  for (int spins = 0; spins < 600 && node.spin(); ++spins) std::this_thread::sleep_for(std::chrono::milliseconds(200));
  return node.report() ? 0 : 1;
}
