#include "myotis/config/uav_keys.h"

#include "myotis/io/network_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {

void read_behaviour_keys(KeyReader& keys, UavConfig& config, double speed_mps) {
  keys.choose("return_to", config.return_to, {"start", "network"});
  keys.choose("strategy", config.strategy, {"greedy", "dead_end", "tour"});
  keys.choose("objective", config.objective, {"artifacts", "volume"});
  keys.read("speed_mps", speed_mps, 0.2, 10);
  config.settings.fit_to_speed(speed_mps);
  keys.read("enhance_paths", config.enhance_paths);
  keys.read("cooperate", config.cooperate);
  keys.choose("localization", config.localization, {"inertial", "lidar"});
}

void read_model_keys(KeyReader& keys, const std::filesystem::path& folder, UavConfig& config) {
  if (keys.find("model") == nullptr) return;
  keys.group("model", [&](KeyReader& model) {
    model.require({"file"});
    const std::filesystem::path file = read_path_key(model, "file", folder);
    std::optional<std::filesystem::path> class_map;
    if (model.find("classes") != nullptr) class_map = read_path_key(model, "classes", folder);
    blame_key(keys, "model", [&] {
      config.network = std::make_shared<const DetectorNetwork>(read_network_files(file, class_map));
      const ArtifactDetector trial(*config.network);
    });
  });
}

}  // namespace myotis
