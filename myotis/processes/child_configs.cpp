#include "myotis/processes/child_configs.h"

#include <fmt/format.h>

#include "myotis/config/uav_keys.h"
#include "myotis/io/calibration/camera_file.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/io/geometry/ply_bytes.h"
#include "myotis/io/output_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

/// A real firmware lands by itself a little below this share of the charge.
constexpr double kFirmwareBatteryReserve = 0.08;

std::string point_yaml(const Vec3& point) { return fmt::format("[{}]", fmt::join(point, ", ")); }

/// The keys that `body` would read, with the values that it finds in place.
std::string keys_yaml(const KeyReader::Body& body) { return yaml_text(KeyReader::read_map({}, "", body)); }

std::string team_yaml(const Scenario& scenario, const ChildLinks& links) {
  std::string text = fmt::format(
      "format: 1\nmission_start: {:.3f}\nduration_s: {}\n"
      "radio: {{listen: '127.0.0.1:0', peers: ['{}'], key_file: ../team.key, rate_kbps: {}}}\n",
      seconds(links.mission_start.time_since_epoch()), scenario.duration_s, links.air.text(),
      simulated_radio_rate_kbps(scenario));
  if (const std::optional<Box>& bounds = scenario.uav_config.bounds) {
    text += fmt::format("bounds: {{min: {}, max: {}}}\n", point_yaml(bounds->min()), point_yaml(bounds->max()));
  }
  return text;
}

std::string write_model(const std::filesystem::path& folder, const DetectorNetwork& network) {
  write_whole_file(folder / "model.onnx", network.onnx);
  if (network.classes.empty()) return "model: {file: model.onnx}\n";
  std::string rows = "index,class\n";
  for (const auto& [index, kind] : network.classes) rows += fmt::format("{},{}\n", index, name_of(kind));
  write_whole_file(folder / "classes.csv", rows);
  return "model: {file: model.onnx, classes: classes.csv}\n";
}

std::string write_cameras(const std::filesystem::path& folder, const Rig& rig, const SensorTopics& topics) {
  const auto write_mount = [&](const std::string& name, const Camera& camera) {
    const Pose T_lidar_camera = rig.lidar.T_body_lidar.inverse() * camera.T_body_camera;
    write_whole_file(folder / (name + "-mount.yaml"), pose_file_text(T_lidar_camera, kLidarCameraFrames));
    return name + "-mount.yaml";
  };
  std::string text = "depth_cameras:\n";
  for (std::size_t i = 0; i < rig.depth_cameras.size(); ++i) {
    const auto& [camera, max_range_m] = rig.depth_cameras[i];
    const auto fov_deg = [focal_px = camera.focal_px](int side_px) {
      return degrees(2 * std::atan(side_px / 2.0 / focal_px));
    };
    text += fmt::format(
        "- {{topic: {}, info_topic: {}, mount: {}, horizontal_fov_deg: {:.6g}, vertical_fov_deg: {:.6g}, "
        "max_range_m: {}}}\n",
        topics.depth_cameras[i].image, topics.depth_cameras[i].info, write_mount(fmt::format("depth{}", i), camera),
        fov_deg(camera.width), fov_deg(camera.height), max_range_m);
  }
  text += "cameras:\n";
  for (std::size_t i = 0; i < rig.colour_cameras.size(); ++i) {
    const std::string name = fmt::format("camera{}", i);
    const auto& [image, info, boxes] = topics.colour_cameras[i];
    const std::string mount = write_mount(name, rig.colour_cameras[i]);
    if (image.empty()) {
      text += fmt::format("- {{boxes_topic: {}, info_topic: {}, mount: {}}}\n", boxes, info, mount);
    } else {
      write_whole_file(folder / (name + ".yaml"), camera_file_text(rig.colour_cameras[i], name));
      text += fmt::format("- {{topic: {}, calibration: {}.yaml, mount: {}}}\n", image, name, mount);
    }
  }
  return text;
}

std::string write_sensors(const std::filesystem::path& folder, const Rig& rig, const SensorTopics& topics) {
  const Lidar& lidar = rig.lidar;
  write_whole_file(folder / "lidar-mount.yaml", pose_file_text(lidar.T_body_lidar, kBodyLidarFrames));
  std::string text = fmt::format(
      "lidar: {{topic: {}, mount: lidar-mount.yaml, columns: {}, rings: {}, vertical_fov_deg: {:.6g}, min_range_m: {}, "
      "max_range_m: {}, sweep_s: 0.1}}\n",
      topics.points, lidar.columns, lidar.rings, degrees(lidar.vertical_fov), lidar.min_range_m, lidar.max_range_m);
  if (!topics.imu.empty()) text += fmt::format("imu: {{topic: {}}}\n", topics.imu);
  return text + write_cameras(folder, rig, topics);
}

/// The scan is written beside the base's file.
std::string site_ties_yaml(const Scenario& scenario, const std::filesystem::path& folder) {
  std::string text = "site_ties:\n  markers: [";
  for (const SiteTies::Marker& marker : scenario.site_ties.markers) {
    text += fmt::format("{{class: {}, position: {}}}, ", name_of(marker.kind), point_yaml(marker.position));
  }
  if (!scenario.site_ties.scan) return text + "]\n";
  write_whole_file(folder / "scan.ply", ply_bytes(*scenario.site_ties.scan, scenario.site));
  return text + "]\n  scan: scan.ply\n";
}

}  // namespace

double simulated_radio_rate_kbps(const Scenario& scenario) {
  // Seldom do more than four send much at once, within range of each other.
  const auto radios = static_cast<double>(std::min<std::size_t>(1 + scenario.uavs.size() + scenario.relays.size(), 4));
  return std::max(scenario.radio.bitrate_bps / 1000 / radios, 1.0);
}

SensorTopics simulated_topics(const Scenario& scenario, const UavConfig& uav) {
  // By number, as not every name is fit for ROS.
  const auto topic = [&](std::string_view part) { return fmt::format("/uav{}/{}", uav.id, part); };
  SensorTopics topics{.points = topic("points")};
  if (scenario.processes.imu == ProcessSettings::ImuLink::kTopic) topics.imu = topic("imu");
  for (std::size_t i = 0; i < uav.rig.depth_cameras.size(); ++i) {
    const std::string camera = topic(fmt::format("depth{}", i));
    topics.depth_cameras.push_back({camera + "/image", camera + "/camera_info"});
  }
  const bool modelled = scenario.detector == Scenario::Detector::kModelled;
  for (std::size_t i = 0; i < uav.rig.colour_cameras.size(); ++i) {
    const std::string camera = topic(fmt::format("camera{}", i));
    topics.colour_cameras.push_back(
        {modelled ? "" : camera + "/image", camera + "/camera_info", modelled ? camera + "/detections" : ""});
  }
  return topics;
}

void write_fly_config(const std::filesystem::path& folder, const Scenario& scenario, const UavConfig& uav,
                      const ChildLinks& links, const RosNetwork& ros, const std::string& autopilot_link,
                      bool with_log) {
  const Airframe& airframe = uav.rig.airframe;
  write_whole_file(folder / "start.yaml", pose_file_text(uav.T_world_start, kWorldBodyFrames));
  std::string text = team_yaml(scenario, links);
  text += fmt::format("name: '{}'\nid: {}\nstart: start.yaml\n", scenario.uavs[uav.id - 1].name, uav.id);
  if (uav.gate) text += fmt::format("gate: {}\n", point_yaml(*uav.gate));
  if (!with_log) text += "log_mb_per_s: 0\n";
  text += fmt::format("vehicle: {{mass_kg: {}, max_thrust_n: {}, radius_m: {}, rest_height_m: {}}}\n", airframe.mass_kg,
                      airframe.max_thrust_n, airframe.radius_m, airframe.rest_height_m);
  text += fmt::format("autopilot: {{link: '{}', endurance_s: {}, battery_reserve: {}}}\n", autopilot_link,
                      std::clamp(scenario.battery_s, 10.0, 36000.0),
                      scenario.processes.firmware.empty() ? 0 : kFirmwareBatteryReserve);
  text += fmt::format("ros: {{domain: {}, interface: {}}}\n", ros.domain, ros.interface);
  text += write_sensors(folder, uav.rig, simulated_topics(scenario, uav));
  if (uav.network) text += write_model(folder, *uav.network);
  UavConfig told = uav;
  text += keys_yaml([&](KeyReader& keys) {
    read_behaviour_keys(keys, told, told.settings.limits.speed_mps);
    keys.read({{"settings", told.settings.fields()}});
  });
  write_whole_file(folder / "fly.yaml", text);
}

void write_base_config(const std::filesystem::path& folder, const Scenario& scenario, const ChildLinks& links,
                       const std::string& scoring_url) {
  std::string text = team_yaml(scenario, links);
  text += fmt::format("folder: .\nposition: {}\nreport_limit: {}\nscoring_url: '{}'\nuavs:\n",
                      point_yaml(scenario.base), scenario.report_limit, scoring_url);
  for (const Scenario::Launch& uav : scenario.uavs) text += fmt::format("- name: '{}'\n", uav.name);
  text += fmt::format("origin: {}\n", point_yaml(scenario.site.origin));
  if (!scenario.relays.empty()) text += "relays:\n";
  for (const Scenario::Breadcrumb& relay : scenario.relays) {
    text += fmt::format("- position: {}\n", point_yaml(relay.position));
  }
  text += site_ties_yaml(scenario, folder);
  BaseSettings settings = scenario.base_settings;
  write_whole_file(folder / "base.yaml", text + keys_yaml([&](KeyReader& keys) {
                                           keys.read({{"settings", settings.fields()}});
                                         }));
}

}  // namespace myotis
