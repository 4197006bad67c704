#include "myotis/onboard/sensor_keys.h"

#include <fmt/format.h>

#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

constexpr std::size_t kMostCamerasOfAKind = 8;
/// Depth images are resampled to this, whatever their size.
constexpr int kDepthWidthPx = 80;

std::string read_topic_key(KeyReader& keys, std::string_view key) {
  std::string topic;
  if (keys.find(key) == nullptr) return topic;
  keys.read(key, topic);
  if (!topic.starts_with('/')) keys.fail(key, fmt::format("'{0}' is not absolute; write /{0}", topic));
  return topic;
}

Quat read_rpy_key(KeyReader& keys) {
  Vec3 rpy_deg = Vec3::Zero();
  keys.read("rpy_deg", rpy_deg);
  const auto turn = [&](int axis) { return exp_rotation(radians(rpy_deg[axis]) * Vec3::Unit(axis)); };
  return turn(2) * turn(1) * turn(0);
}

/// A sensor's pose in the body: a file between `frames`, or the `position` and `rpy_deg` of a housing with x forward.
Pose read_mount_key(KeyReader& keys, const std::filesystem::path& folder, const PoseFrames& frames,
                    const Pose& T_body_parent, const Pose& T_housing_sensor) {
  Pose T_body_sensor = Pose::Identity();
  if (const YamlValue* given = keys.find("mount"); given != nullptr && given->kind == YamlValue::Kind::kScalar) {
    const std::filesystem::path file = read_path_key(keys, "mount", folder);
    blame_key(keys, "mount", [&] { T_body_sensor = T_body_parent * read_pose_file(file, frames); });
    return T_body_sensor;
  }
  keys.group("mount", [&](KeyReader& mount) {
    Vec3 position = Vec3::Zero();
    mount.read("position", position);
    T_body_sensor = make_pose(position, read_rpy_key(mount)) * T_housing_sensor;
  });
  return T_body_sensor;
}

Pose read_camera_mount(KeyReader& keys, const std::filesystem::path& folder, const Rig& rig) {
  const Pose T_housing_camera = Camera::looking(0, 0, 1, 1, 1).T_body_camera;
  return read_mount_key(keys, folder, kLidarCameraFrames, rig.lidar.T_body_lidar, T_housing_camera);
}

void read_lidar_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  Lidar& lidar = config.uav.rig.lidar;
  keys.require({"topic"});
  config.topics.points = read_topic_key(keys, "topic");
  lidar.T_body_lidar = read_mount_key(keys, folder, kBodyLidarFrames, Pose::Identity(), Pose::Identity());
  read_lidar_model_keys(keys, lidar, config.sweep_s);
}

void read_imu_keys(KeyReader& keys, FlyConfig& config) {
  keys.require({"topic"});
  config.topics.imu = read_topic_key(keys, "topic");
  config.R_body_imu = read_rpy_key(keys);
  bool in_g = false;
  keys.choose("acceleration_unit", in_g, {"mps2", "g"});
  config.imu_unit_mps2 = in_g ? kGravityMps2 : 1;
}

void read_depth_camera_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  keys.require({"topic", "mount", "horizontal_fov_deg", "vertical_fov_deg"});
  config.topics.depth_cameras.push_back({read_topic_key(keys, "topic"), read_topic_key(keys, "info_topic")});
  DepthCamera depth;
  double across_deg = 0;
  double down_deg = 0;
  keys.read({{"horizontal_fov_deg", &across_deg, 30, 140},
             {"vertical_fov_deg", &down_deg, 30, 140},
             {"max_range_m", &depth.max_range_m, 1, 50}});
  const double height_px = kDepthWidthPx * std::tan(radians(down_deg) / 2) / std::tan(radians(across_deg) / 2);
  depth.camera = Camera::looking(0, 0, kDepthWidthPx, static_cast<int>(std::lround(height_px)), radians(across_deg));
  depth.camera.T_body_camera = read_camera_mount(keys, folder, config.uav.rig);
  config.uav.rig.depth_cameras.push_back(depth);
}

void require_one_of(KeyReader& keys, std::string_view a, std::string_view b) {
  const bool has_a = keys.find(a) != nullptr;
  if (has_a != (keys.find(b) != nullptr)) return;
  keys.fail(a,
            has_a ? fmt::format("given beside {}; remove one of them", b) : fmt::format("missing; add it, or {}", b));
}

void read_colour_camera_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  keys.require({"mount"});
  require_one_of(keys, "topic", "boxes_topic");
  require_one_of(keys, "calibration", "info_topic");
  config.topics.colour_cameras.push_back(
      {read_topic_key(keys, "topic"), read_topic_key(keys, "info_topic"), read_topic_key(keys, "boxes_topic")});
  Camera camera;
  if (keys.find("calibration") != nullptr) {
    const std::filesystem::path file = read_path_key(keys, "calibration", folder);
    blame_key(keys, "calibration", [&] { camera = read_camera_file(file); });
  }
  camera.T_body_camera = read_camera_mount(keys, folder, config.uav.rig);
  config.uav.rig.colour_cameras.push_back(camera);
}

}  // namespace

void read_sensor_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  Rig& rig = config.uav.rig;
  rig = {.airframe = rig.airframe};
  const auto check_count = [&](std::string_view key, std::size_t count) {
    if (count > 0 && count <= kMostCamerasOfAKind) return;
    keys.fail(key, fmt::format("there are {}; list from 1 to {}", count, kMostCamerasOfAKind));
  };
  keys.group("lidar", [&](KeyReader& lidar) { read_lidar_keys(lidar, folder, config); });
  if (keys.find("imu") != nullptr) keys.group("imu", [&](KeyReader& imu) { read_imu_keys(imu, config); });
  keys.list("depth_cameras", [&](KeyReader& camera) { read_depth_camera_keys(camera, folder, config); });
  check_count("depth_cameras", rig.depth_cameras.size());
  keys.list("cameras", [&](KeyReader& camera) { read_colour_camera_keys(camera, folder, config); });
  check_count("cameras", rig.colour_cameras.size());
}

}  // namespace myotis
