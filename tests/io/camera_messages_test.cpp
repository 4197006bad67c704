#include <gmock/gmock.h>

#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/ros/decode_cameras.h"
#include "myotis/io/recording/ros/encode_messages.h"

namespace myotis {
namespace {

BagMessage as_message(const std::string& cdr) {
  static const BagTopic kTopic{.encoding = "cdr"};
  return {.topic = &kTopic, .data = cdr};
}

template <class Number>
std::string image_message(const Camera& camera, std::string_view encoding, const std::vector<Number>& values) {
  return encode_image(time_at(1), "camera", camera, encoding, std::as_bytes(std::span(values)));
}

TEST(CameraMessages, EveryColourEncodingBecomesRgb) {
  using Bytes = std::vector<std::uint8_t>;
  const auto rgb_of = [](std::string_view encoding, const Bytes& bytes) {
    return decode_colour_image(as_message(image_message({2, 1}, encoding, bytes))).pixels.bytes;
  };
  const Bytes rgb{1, 2, 3, 4, 5, 6};
  EXPECT_EQ(rgb_of("rgb8", {1, 2, 3, 4, 5, 6, 0, 0}), rgb);
  EXPECT_EQ(rgb_of("bgr8", {3, 2, 1, 6, 5, 4}), rgb);
  EXPECT_EQ(rgb_of("rgba8", {1, 2, 3, 9, 4, 5, 6, 9}), rgb);
  EXPECT_EQ(rgb_of("bgra8", {3, 2, 1, 9, 6, 5, 4, 9}), rgb);
  EXPECT_EQ(rgb_of("mono8", {1, 2}), (Bytes{1, 1, 1, 2, 2, 2}));
  EXPECT_EQ(rgb_of("yuv422", {128, 16, 128, 235}), (Bytes{0, 0, 0, 255, 255, 255}));
  EXPECT_EQ(rgb_of("yuv422_yuy2", {81, 90, 81, 240}), (Bytes{255, 0, 0, 255, 0, 0}));
  EXPECT_THROW(rgb_of("bayer_rggb8", {1, 2}), DamagedData);
  EXPECT_THROW(rgb_of("rgb8", {1, 2, 3, 4, 5}), DamagedData);
}

TEST(CameraMessages, DepthIsResampledAlongTheWantedRays) {
  const Camera source = Camera::looking(0, 0, 640, 480, radians(70));
  const Camera wanted = Camera::looking(0, 0, 80, 60, radians(90));
  const auto slope_m = [](const Vec3& ray) { return 3 + ray.x() + 2 * ray.y(); };
  std::vector<std::uint16_t> depth_mm;
  for (int y = 0; y < 480; ++y) {
    for (int x = 0; x < 640; ++x) depth_mm.push_back(1000 * slope_m(source.unproject({x + 0.5, y + 0.5})));
  }
  const Camera told = decode_camera_info(as_message(encode_camera_info(time_at(1), "camera", source)), true);
  const DepthImage depth = decode_depth_image(as_message(image_message(source, "16UC1", depth_mm)), told, wanted);
  for (int y = 0; y < 60; ++y) {
    for (int x = 0; x < 80; ++x) {
      const Vec3 ray = wanted.unproject({x + 0.5, y + 0.5});
      ASSERT_NEAR(depth.depth_m.at(80 * y + x), source.project(ray) ? slope_m(ray) : 0, 0.005);
    }
  }
}

TEST(CameraMessages, DepthThatIsNoDistanceIsNoReturn) {
  const Camera camera = Camera::looking(0, 0, 4, 1, 1);
  const std::string message = image_message<float>(camera, "32FC1", {NAN, INFINITY, -1, 2});
  EXPECT_THAT(decode_depth_image(as_message(message), std::nullopt, camera).depth_m, testing::ElementsAre(0, 0, 0, 2));
}

TEST(CameraMessages, UncalibratedCamerasAndCutMessagesAreRefused) {
  EXPECT_THROW(decode_camera_info(as_message(encode_camera_info(time_at(1), "camera", {640, 480})), false),
               DamagedData);
  const std::string boxes =
      encode_detections({time_at(1), 0, {{ArtifactClass::kRope, 1, {Vec2(0, 0), Vec2(1, 1)}}}}, "c");
  EXPECT_EQ(decode_detections(as_message(boxes)).detections.size(), 1U);
  for (std::size_t size = 0; size < boxes.size(); ++size) {
    EXPECT_THROW(decode_detections(as_message(boxes.substr(0, size))), DamagedData);
  }
}

}  // namespace
}  // namespace myotis
