#include "myotis/scenario/scenario_schema.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "myotis/io/yaml/yaml_value.h"
#include "myotis/scenario/scenario_file.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

constexpr std::string_view kScenarioWithEveryKey = R"(
world: {generate: {kind: cave}, boxes: [{min: [5, 5, 5], max: [6, 6, 6]}]}
bounds: {min: [0, 0, 0], max: [1, 1, 1]}
uavs: [{start: [0, 0, 1], withdraw_s: 1, gate: [1, 1, 1], errors: {}}]
site_ties: {markers: [{class: cube, position: [1, 2, 3]}]}
relays: [{position: [0, 0, 0]}]
artifacts: [{class: cube, position: [0, 0, 0]}]
hazards:
- {kind: dust, min: [0, 0, 0], max: [1, 1, 1], share: 0.1, trigger: {min: [0, 0, 0], max: [1, 1, 1]}}
- {kind: robot, size: [1, 1, 1], path: [[0, 0, 0]], speed_mps: 1}
faults: [{uav: uav1, sensor: imu, kind: nan, until_s: 5}]
commands: [{time_s: 1, uav: uav1, command: block, position: [0, 0, 0], radius_m: 1, height_m: 1}]
processes: {faults: [{kind: uav_killed, uav: uav1, until_s: 5}]}
)";

void collect_keys_read(const YamlValue& value, const std::string& path, std::set<std::string>& keys) {
  if (!path.empty()) keys.insert(path);
  for (const YamlValue& item : value.items) {
    collect_keys_read(item, value.kind == YamlValue::Kind::kMap ? path + "." + item.key : path, keys);
  }
}

void collect_schema_keys(const nlohmann::json& root, const nlohmann::json& schema, const std::string& path,
                         std::set<std::string>& keys) {
  if (!path.empty()) keys.insert(path);
  if (schema.contains("$ref")) {
    const nlohmann::json::json_pointer target(schema["$ref"].get<std::string>().substr(1));
    collect_schema_keys(root, root.at(target), path, keys);
  }
  if (schema.contains("items")) collect_schema_keys(root, schema["items"], path, keys);
  if (!schema.contains("properties")) return;
  for (const auto& inner : schema["properties"].items()) {
    collect_schema_keys(root, inner.value(), path + "." + inner.key(), keys);
  }
}

TEST(ScenarioSchema, HasTheKeysThatAreReadAndNoOthers) {
  std::vector<std::string> errors;
  RigErrors listed;
  for (const RigErrors::Key& key : listed.keys()) {
    for (const std::string owner : {"errors.", "uavs.0.errors."}) {
      errors.push_back(
          fmt::format("{}{}={}", owner, key.name, std::holds_alternative<bool*>(key.value) ? "true" : "0"));
    }
  }
  const Scenario scenario =
      parse_scenario(std::string(kScenarioWithEveryKey), "all.yaml", errors, [](const WorldRecipe&, Scenario&) {});
  // These need files.
  std::set<std::string> read{
      ".world.mesh",    ".world.tiles",       ".world.cloud",    ".world.scale",        ".world.up",
      ".world.sdf",     ".world.model_paths", ".world.turn_deg", ".world.shift",        ".artifacts.mesh",
      ".model",         ".model.file",        ".model.classes",  ".processes.firmware", ".processes.parameters",
      ".site_ties.scan"};
  collect_keys_read(parse_yaml(scenario.text, "all.yaml"), "", read);
  const nlohmann::json schema = nlohmann::json::parse(scenario_schema_json());
  std::set<std::string> described;
  collect_schema_keys(schema, schema, "", described);
  EXPECT_THAT(described, testing::ContainerEq(read));
}

}  // namespace
}  // namespace myotis
