#include "myotis/station/field_base_config.h"

#include <fmt/format.h>

#include "myotis/config/site_tie_keys.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

void read_team_keys(KeyReader& keys, bool is_new_mission, StationConfig& config) {
  constexpr std::size_t kMostNodes = 254;
  constexpr std::size_t kMostNameBytes = 64;
  keys.require({"uavs"});
  keys.list("uavs", [&](KeyReader& uav) {
    std::string name = fmt::format("uav{}", config.uav_names.size() + 1);
    // A mission that Myotis 0.1 began may have names that `fly` refuses, and must be able to go on.
    if (is_new_mission) read_name_key(uav, name);
    if (!is_new_mission) uav.read("name", name);
    if (name.size() > kMostNameBytes || std::ranges::count(config.uav_names, name) > 0) {
      uav.fail("name", fmt::format("is taken or too long; give each UAV its own, of up to {} bytes", kMostNameBytes));
    }
    config.uav_names.push_back(name);
  });
  keys.read("position", config.position);
  keys.list("relays", [&](KeyReader& relay) {
    relay.require({"position"});
    relay.read("position", config.relay_positions.emplace_back(Vec3::Zero()));
  });
  if (config.uav_names.empty() || config.uav_names.size() + config.relay_positions.size() > kMostNodes) {
    keys.fail("uavs", fmt::format("list at least one, and at most {} with the relays", kMostNodes));
  }
  config.base.uav_count = static_cast<int>(config.uav_names.size());
}

void read_reporting_keys(KeyReader& keys, FieldBaseConfig& config) {
  BaseConfig& base = config.station.base;
  double duration_s = seconds(base.mission_end);
  keys.read({{"duration_s", &duration_s, 0.1, 86400},
             {"report_limit", &base.report_limit, 0, 10000},
             {"settings", base.settings.fields()}});
  base.mission_end = time_at(duration_s);
  base.bounds = read_optional_box(keys, "bounds");
  keys.read_vector("origin", base.site.origin, kMaxGridCoordinateM);
  std::optional<std::string> url;
  keys.read("scoring_url", url);
  if (url) config.scoring = ScoringEndpoint::parse(*url, keys.where("scoring_url"));
  config.station.has_referee = url.has_value();
}

}  // namespace

FieldBaseConfig load_field_base_config(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  YamlValue root = parse_yaml(read_text_file(file), file.string());
  for (const std::string& assignment : overrides) apply_override(root, assignment, file.string());
  FieldBaseConfig config{.station = {.title = file.filename().string()}};
  KeyReader::read_map(root, "", [&](KeyReader& keys) {
    read_format_key(keys);
    config.radio = read_team_radio_keys(keys, file.parent_path());
    std::string folder = "base";
    keys.read("folder", folder);
    config.folder = path_from(file.parent_path(), folder);
    std::error_code unreadable;
    read_team_keys(keys, !exists(config.folder / "base.sqlite", unreadable), config.station);
    read_reporting_keys(keys, config);
    BaseConfig& base = config.station.base;
    base.site_ties = read_site_tie_keys(keys, file.parent_path(), base.site);
    std::string console = "127.0.0.1:8080";
    keys.read("console", console);
    config.console = ConsoleAddress::parse(console, keys.where("console"));
  });
  return config;
}

}  // namespace myotis
