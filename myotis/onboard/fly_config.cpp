#include "myotis/onboard/fly_config.h"

#include <fmt/format.h>

#include "myotis/config/uav_keys.h"
#include "myotis/io/calibration/pose_file.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/common_keys.h"
#include "myotis/links/ros/ros_keys.h"
#include "myotis/onboard/sensor_keys.h"

namespace myotis {
namespace {

constexpr int kMaxUavId = 32;
constexpr double kLongestMissionS = 86400;

void read_start_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  if (keys.find("start")->kind == YamlValue::Kind::kScalar) {
    const std::filesystem::path file = read_path_key(keys, "start", folder);
    blame_key(keys, "start", [&] { config.uav.T_world_start = read_pose_file(file, kWorldBodyFrames); });
    config.start_has_tilt = true;
    return;
  }
  keys.group("start", [&](KeyReader& start) {
    Vec3 position = Vec3::Zero();
    double heading_deg = 0;
    start.require({"position"});
    start.read("position", position);
    start.read("heading_deg", heading_deg, -720, 720);
    config.uav.T_world_start = level_pose(position, radians(heading_deg));
  });
}

void read_flight_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  UavConfig& uav = config.uav;
  double duration_s = seconds(uav.mission_end);
  keys.read("duration_s", duration_s, 0.1, kLongestMissionS);
  uav.mission_end = time_at(duration_s);
  read_start_keys(keys, folder, config);
  uav.bounds = read_optional_box(keys, "bounds");
  if (uav.bounds && !uav.bounds->contains(uav.T_world_start.translation())) {
    keys.fail("bounds", "the start lies outside; widen them, or correct the start");
  }
  keys.read("gate", uav.gate);
  read_behaviour_keys(keys, uav, uav.settings.limits.speed_mps);
  read_model_keys(keys, folder, uav);
  uav.settings.fit_to(uav.rig.airframe.radius_m);
  keys.group("settings", [&](KeyReader& settings) { settings.read(uav.settings.fields()); });
  uav.odometry_latency = {};
}

void read_airframe_keys(KeyReader& keys, Airframe& airframe) {
  keys.require({"mass_kg", "max_thrust_n"});
  keys.read({{"mass_kg", &airframe.mass_kg, 0.1, 100},
             {"max_thrust_n", &airframe.max_thrust_n, 1, 10000},
             {"radius_m", &airframe.radius_m, 0.1, 2},
             {"rest_height_m", &airframe.rest_height_m, 0.05, 1}});
  if (airframe.max_thrust_n <= airframe.mass_kg * kGravityMps2) {
    keys.fail("max_thrust_n",
              fmt::format("cannot lift {} kg; give the thrust of all rotors together, in newtons", airframe.mass_kg));
  }
}

void read_autopilot_keys(KeyReader& keys, FlyConfig& config) {
  AutopilotSettings& autopilot = config.autopilot;
  keys.require({"link"});
  keys.read("link", config.autopilot_link);
  keys.read(autopilot.fields());
  keys.read("external_vision", autopilot.external_vision);
  autopilot.takeoff_delay_s = config.uav.settings.mission.takeoff_delay_s;
  const YamlValue* names = keys.find("unchecked_parameters");
  if (names == nullptr) return;
  if (names->kind != YamlValue::Kind::kList ||
      std::ranges::any_of(names->items, &std::string::empty, &YamlValue::text)) {
    keys.fail("unchecked_parameters", "is not a list of names; write it as [SYSID_MYGCS, FS_GCS_TIMEOUT]");
  }
  for (const YamlValue& name : names->items) autopilot.unchecked_parameters.push_back(name.text);
}

void read_fly_keys(KeyReader& keys, const std::filesystem::path& folder, FlyConfig& config) {
  read_format_key(keys);
  keys.require({"name", "id", "start", "vehicle", "autopilot", "lidar", "depth_cameras", "cameras"});
  read_name_key(keys, config.name);
  int id = 1;
  keys.read("id", id, 1, kMaxUavId);
  config.uav.seed = config.uav.id = static_cast<NodeId>(id);
  keys.group("vehicle", [&](KeyReader& vehicle) { read_airframe_keys(vehicle, config.uav.rig.airframe); });
  read_flight_keys(keys, folder, config);
  keys.group("autopilot", [&](KeyReader& autopilot) { read_autopilot_keys(autopilot, config); });
  keys.group("ros", [&](KeyReader& ros) { config.ros = read_ros_keys(ros); });
  read_sensor_keys(keys, folder, config);
  config.autopilot.needs_imu = config.topics.imu.empty();
  config.radio = read_team_radio_keys(keys, folder);
  std::string log_folder = "flights";
  keys.read("folder", log_folder);
  config.folder = path_from(folder, log_folder);
  keys.read("log_mb_per_s", config.log_mb_per_s, 0, 1000);
}

}  // namespace

FlyConfig read_fly_config(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  FlyConfig config{.file = file.string()};
  YamlValue root = parse_yaml(read_text_file(file), config.file);
  for (const std::string& assignment : overrides) apply_override(root, assignment, config.file);
  KeyReader::read_map(root, "", [&](KeyReader& keys) { read_fly_keys(keys, file.parent_path(), config); });
  return config;
}

}  // namespace myotis
