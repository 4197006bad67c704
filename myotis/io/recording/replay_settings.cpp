#include "myotis/io/recording/replay_settings.h"

#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

void read_replay_start(KeyReader& keys, Pose& T_world_start) {
  Vec3 position = T_world_start.translation();
  Vec3 rotation = log_rotation(Quat(T_world_start.linear()));
  keys.read("position", position);
  keys.read("rotation_vector", rotation);
  T_world_start = make_pose(position, exp_rotation(rotation));
}

YamlValue read_replay_keys(const YamlValue& root, ReplaySettings& settings) {
  return KeyReader::read_map(root, "", [&](KeyReader& keys) {
    read_format_key(keys);
    if (keys.find("localization") != nullptr) settings.localization = LocalizationMethod::kInertial;
    if (settings.localization) keys.choose("localization", *settings.localization, {"inertial", "lidar"});
    keys.group("lidar", [&](KeyReader& group) { read_lidar_model_keys(group, settings.lidar, settings.sweep_s); });
    if (keys.find("start") != nullptr) settings.T_world_start = Pose::Identity();
    if (settings.T_world_start) {
      keys.group("start", [&](KeyReader& group) { read_replay_start(group, *settings.T_world_start); });
    }
    keys.read({{"scan_filter", settings.scan_filter.fields()},
               {"odometry", settings.odometry.fields()},
               {"slam", settings.slam.fields()},
               {"dense_map", settings.dense_map.fields()},
               {"sphere_map", settings.sphere_map.fields()}});
  });
}

}  // namespace

ReplaySettings read_replay_settings(ReplaySettings defaults, const std::string& text,
                                    const std::vector<std::string>& overrides, const std::string& file) {
  YamlValue root = parse_yaml(text.empty() ? "format: 1" : text, file);
  for (const std::string& assignment : overrides) apply_override(root, assignment, file);
  read_replay_keys(root, defaults);
  return defaults;
}

std::string replay_settings_text(ReplaySettings settings) { return yaml_text(read_replay_keys({}, settings)); }

}  // namespace myotis
