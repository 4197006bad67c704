#include "myotis/io/calibration/camera_file.h"

#include <fmt/format.h>

#include "myotis/io/calibration/number_list.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/key_reader.h"

namespace myotis {
namespace {

constexpr double kRosPixelShift = 0.5;

/// Fixed notation, since YAML 1.1 takes 1e-05 for a word.
std::string ros_matrix(std::string_view name, std::size_t rows, const std::vector<double>& data) {
  return fmt::format("{}:\n  rows: {}\n  cols: {}\n  data: [{:.8f}]\n", name, rows, data.size() / rows,
                     fmt::join(data, ", "));
}

std::vector<double> read_ros_matrix(KeyReader& keys, std::string_view name, std::size_t count) {
  const YamlValue* data = keys.find(name)->find("data");
  if (data == nullptr) keys.fail(name, "has no data; add it, as in 'data: [...]'");
  return number_list(*data, fmt::format("{}.data", name), count);
}

void read_camera_keys(KeyReader& keys, Camera& camera) {
  constexpr int kMaxSidePx = 100'000;
  keys.require({"image_width", "image_height", "camera_matrix", "distortion_coefficients"});
  keys.read("image_width", camera.width, 1, kMaxSidePx);
  keys.read("image_height", camera.height, 1, kMaxSidePx);
  std::string model = "plumb_bob";
  keys.read("distortion_model", model);
  if (lower_case(model) != "plumb_bob") {
    keys.fail("distortion_model", fmt::format("'{}' is not supported; calibrate as plumb_bob", model));
  }
  const std::vector<double> m = read_ros_matrix(keys, "camera_matrix", 9);
  if (m[0] <= 0 || m[4] <= 0 || m[1] != 0 || m[3] != 0 || m[6] != 0 || m[7] != 0 || m[8] != 1) {
    keys.fail("camera_matrix", "not a calibrated camera; give [fx, 0, cx, 0, fy, cy, 0, 0, 1] with fx and fy above 0");
  }
  camera.focal_px = m[0];
  camera.centre_px = {m[2] + kRosPixelShift, m[5] + kRosPixelShift};
  const std::vector<double> d = read_ros_matrix(keys, "distortion_coefficients", 5);
  if (m[4] != m[0] || d != std::vector(5, 0.0)) {
    camera.distortion = LensDistortion({d[0], d[1], d[2], d[3], d[4]}, m[4] / m[0]);
  }
}

}  // namespace

std::string camera_file_text(const Camera& camera, const std::string& name) {
  const LensDistortion lens = camera.distortion.value_or(LensDistortion(LensDistortion::Coefficients{}));
  const double fx = camera.focal_px;
  const double fy = camera.focal_px * lens.aspect();
  const double cx = camera.centre_px.x() - kRosPixelShift;
  const double cy = camera.centre_px.y() - kRosPixelShift;
  return fmt::format("image_width: {}\nimage_height: {}\ncamera_name: {}", camera.width, camera.height,
                     yaml_text({.kind = YamlValue::Kind::kScalar, .text = name})) +
         ros_matrix("camera_matrix", 3, {fx, 0, cx, 0, fy, cy, 0, 0, 1}) + "distortion_model: plumb_bob\n" +
         ros_matrix("distortion_coefficients", 1, {lens.coefficients().begin(), lens.coefficients().end()}) +
         ros_matrix("rectification_matrix", 3, {1, 0, 0, 0, 1, 0, 0, 0, 1}) +
         ros_matrix("projection_matrix", 3, {fx, 0, cx, 0, 0, fy, cy, 0, 0, 0, 1, 0});
}

Camera read_camera_file(const std::filesystem::path& file) {
  const YamlValue root = parse_yaml(read_text_file(file), file.string());
  Camera camera;
  KeyReader::read_map(root, "", [&](KeyReader& keys) {
    read_camera_keys(keys, camera);
    for (const YamlValue& item : root.items) keys.find(item.key);  // Other programs add keys of their own.
  });
  return camera;
}

}  // namespace myotis
