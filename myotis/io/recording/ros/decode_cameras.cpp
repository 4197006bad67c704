#include "myotis/io/recording/ros/decode_cameras.h"

#include <fmt/format.h>

#include "myotis/io/geometry/number_stream.h"
#include "myotis/io/recording/ros/message_reader.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

int read_side_px(MessageReader& reader) {
  constexpr std::uint32_t kLongestSidePx = 16384;
  const auto side_px = reader.number<std::uint32_t>();
  if (side_px == 0 || side_px > kLongestSidePx) throw DamagedData("the image's width or height is not within 1..16384");
  return static_cast<int>(side_px);
}

/// The fields of an Image, read in this order.
struct RosImage {
  explicit RosImage(MessageReader reader)
      : stamp(reader.header().stamp),
        height(read_side_px(reader)),
        width(read_side_px(reader)),
        encoding(reader.text()),
        big_endian(reader.number<std::uint8_t>() != 0),
        row_step(reader.number<std::uint32_t>()),
        data(reader.bytes()) {}

  void require_pixels_of(std::size_t bytes) const {
    if (row_step < width * bytes || data.size() < height * row_step) {
      throw DamagedData("there are fewer pixels than width × height");
    }
  }

  [[noreturn]] void refuse_encoding(std::string_view known) const {
    throw DamagedData(fmt::format("the encoding '{}' is not one of {}", encoding.substr(0, 20), known));
  }

  Time stamp;
  int height;
  int width;
  std::string_view encoding;
  bool big_endian;
  std::size_t row_step;
  std::string_view data;
};

struct PixelLayout {
  std::string_view encoding;
  std::size_t bytes;
  /// Of red, green and blue in a pixel; or, for YUV, of the first Y, U and V in a pair of pixels.
  std::array<std::size_t, 3> offsets;
  bool yuv = false;
};

constexpr std::array<PixelLayout, 9> kPixelLayouts{{{"rgb8", 3, {0, 1, 2}},
                                                    {"bgr8", 3, {2, 1, 0}},
                                                    {"rgba8", 4, {0, 1, 2}},
                                                    {"bgra8", 4, {2, 1, 0}},
                                                    {"mono8", 1, {0, 0, 0}},
                                                    {"yuv422", 2, {1, 0, 2}, true},
                                                    {"uyvy", 2, {1, 0, 2}, true},
                                                    {"yuv422_yuy2", 2, {0, 1, 3}, true},
                                                    {"yuyv", 2, {0, 1, 3}, true}}};

/// YUV is BT.601 with studio levels, as UVC cameras give it.
void convert_row(const std::uint8_t* in, const PixelLayout& layout, std::size_t width, std::uint8_t* out) {
  const auto [first, second, third] = layout.offsets;
  for (std::size_t x = 0; x < width; ++x, out += 3) {
    const std::uint8_t* pixel = in + x * layout.bytes;
    std::array<int, 3> rgb{};
    if (layout.yuv) {
      const std::uint8_t* pair = in + x / 2 * 4;
      const int y = 298 * (pixel[first] - 16) + 128;
      const int u = pair[second] - 128;
      const int v = pair[third] - 128;
      rgb = {std::clamp((y + 409 * v) >> 8, 0, 255), std::clamp((y - 100 * u - 208 * v) >> 8, 0, 255),
             std::clamp((y + 516 * u) >> 8, 0, 255)};
    } else {
      rgb = {pixel[first], pixel[second], pixel[third]};
    }
    out[0] = rgb[0];
    out[1] = rgb[1];
    out[2] = rgb[2];
  }
}

std::vector<double> read_doubles(MessageReader& reader, std::size_t count) {
  std::vector<double> values(count);
  for (double& value : values) value = reader.number<double>();
  return values;
}

std::optional<Detection> read_detection(MessageReader& reader) {
  constexpr std::size_t kPoseWithCovarianceDoubles = 7 + 36;
  reader.header();
  std::optional<ArtifactClass> kind;
  double best = 0;
  for (std::size_t left = reader.count(kPoseWithCovarianceDoubles * sizeof(double)); left > 0; --left) {
    const std::string name = lower_case(reader.text());
    const auto score = reader.number<double>();
    read_doubles(reader, kPoseWithCovarianceDoubles);
    if (score > best) std::tie(kind, best) = std::pair(artifact_class_named(name), score);
  }
  const Vec3 centre_and_turn = reader.vector();
  const Vec2 size{reader.number<double>(), reader.number<double>()};
  reader.text();  // The track's id.
  if (!kind || !centre_and_turn.allFinite() || !size.allFinite() || size.minCoeff() <= 0) return std::nullopt;
  const Vec2 half = Eigen::Rotation2Dd(centre_and_turn.z()).toRotationMatrix().cwiseAbs() * size / 2;
  return Detection{*kind, std::min(best, 1.0), {centre_and_turn.head<2>() - half, centre_and_turn.head<2>() + half}};
}

}  // namespace

CameraImage decode_colour_image(const BagMessage& message) {
  const RosImage image{MessageReader(message)};
  const auto* layout = std::ranges::find(kPixelLayouts, image.encoding, &PixelLayout::encoding);
  if (layout == kPixelLayouts.end()) image.refuse_encoding("rgb8, bgr8, rgba8, bgra8, mono8, yuv422 and yuv422_yuy2");
  image.require_pixels_of(layout->bytes);
  if (layout->yuv && image.width % 2 != 0) throw DamagedData("a YUV image's width is odd");

  RgbImage rgb{image.width, image.height, std::vector<std::uint8_t>(std::size_t{3} * image.width * image.height)};
  for (std::size_t row = 0; row < static_cast<std::size_t>(image.height); ++row) {
    const auto* in = reinterpret_cast<const std::uint8_t*>(&image.data[row * image.row_step]);
    convert_row(in, *layout, image.width, &rgb.bytes[row * 3 * image.width]);
  }
  return {image.stamp, 0, std::move(rgb)};
}

DepthImage decode_depth_image(const BagMessage& message, const std::optional<Camera>& source, const Camera& wanted) {
  const RosImage image{MessageReader(message)};
  const bool metres = image.encoding == "32FC1";
  if (!metres && image.encoding != "16UC1" && image.encoding != "mono16") image.refuse_encoding("16UC1 and 32FC1");
  const NumberType type = metres ? NumberType{'F', 4} : NumberType{'U', 2};
  image.require_pixels_of(type.bytes);

  const Camera& lens = source ? *source : wanted;
  // A driver may shrink its images and not its CameraInfo.
  const Vec2 scale(static_cast<double>(image.width) / lens.width, static_cast<double>(image.height) / lens.height);
  DepthImage depth{image.stamp, 0, std::vector<float>(static_cast<std::size_t>(wanted.width) * wanted.height)};
  for (std::size_t i = 0; i < depth.depth_m.size(); ++i) {
    const auto [y, x] = std::div(static_cast<int>(i), wanted.width);
    const std::optional<Vec2> seen = lens.project(wanted.unproject({x + 0.5, y + 0.5}));
    if (!seen || !seen->allFinite()) continue;
    const std::size_t column = std::min(static_cast<int>(seen->x() * scale.x()), image.width - 1);
    const std::size_t row = std::min(static_cast<int>(seen->y() * scale.y()), image.height - 1);
    const double value = binary_number(&image.data[row * image.row_step + column * type.bytes], type, image.big_endian);
    if (std::isfinite(value) && value > 0) depth.depth_m[i] = static_cast<float>(metres ? value : value / 1000);
  }
  return depth;
}

Camera decode_camera_info(const BagMessage& message, bool rectified) {
  MessageReader reader(message);
  reader.header();
  Camera camera;
  camera.height = read_side_px(reader);
  camera.width = read_side_px(reader);
  const std::string_view model = reader.text();
  std::vector<double> d = read_doubles(reader, reader.count(sizeof(double)));
  const std::vector<double> k = read_doubles(reader, 9);
  read_doubles(reader, 9);  // The rectifying rotation.
  const std::vector<double> p = read_doubles(reader, 12);

  const auto [fx, cx, fy, cy] =
      rectified && p[0] != 0 ? std::array{p[0], p[2], p[5], p[6]} : std::array{k[0], k[2], k[4], k[5]};
  if (rectified) d.clear();
  const auto is_sane = [](double value) { return std::abs(value) < 1e6; };
  if (!std::ranges::all_of(std::array{fx, cx, fy, cy}, is_sane) || !std::ranges::all_of(d, is_sane) || fx < 1 ||
      fy < 1) {
    throw DamagedData("the camera is not calibrated");
  }
  while (!d.empty() && d.back() == 0) d.pop_back();
  // rational_polynomial starts with plumb_bob's five coefficients.
  if (d.size() > 5 || (!d.empty() && model != "plumb_bob" && model != "rational_polynomial")) {
    throw DamagedData("the lens is not calibrated as plumb_bob");
  }
  camera.focal_px = fx;
  // ROS puts the first pixel's centre at 0.
  camera.centre_px = {cx + 0.5, cy + 0.5};
  if (!d.empty() || fy != fx) {
    d.resize(5);
    camera.distortion = LensDistortion({d[0], d[1], d[2], d[3], d[4]}, fy / fx);
  }
  return camera;
}

DetectionFrame decode_detections(const BagMessage& message) {
  constexpr std::size_t kLeastDetectionBytes = 60;
  constexpr std::size_t kMostDetections = 1000;
  MessageReader reader(message);
  DetectionFrame frame{reader.header().stamp};
  const std::size_t count = reader.count(kLeastDetectionBytes);
  if (count > kMostDetections) throw DamagedData("there are more than 1000 boxes");
  for (std::size_t i = 0; i < count; ++i) {
    if (const std::optional<Detection> detection = read_detection(reader)) frame.detections.push_back(*detection);
  }
  return frame;
}

}  // namespace myotis
