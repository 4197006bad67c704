#include "myotis/scenario/scenario_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "myotis/config/site_tie_keys.h"
#include "myotis/config/uav_keys.h"
#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/firmware_keys.h"
#include "myotis/scenario/world_keys.h"

namespace myotis {
namespace {

/// The name becomes a folder beside the run's files, on systems that may ignore letter case.
void check_uav_name(const KeyReader& keys, const std::string& name, const std::vector<Scenario::Launch>& others) {
  if (lower_case(name) == "processes") {
    keys.fail("name", fmt::format("'{}' is the name of one of the run's own folders; give another", name));
  }
  if (std::ranges::any_of(others, [&](const auto& other) { return lower_case(other.name) == lower_case(name); })) {
    keys.fail("name", fmt::format("'{}' is taken; give each UAV its own name", name));
  }
}

void read_uav_keys(KeyReader& keys, Scenario& scenario) {
  const std::vector<Scenario::Launch> generated = std::exchange(scenario.uavs, {});
  if (generated.empty()) keys.require({"uavs"});
  const auto read_uav = [&](KeyReader& item) {
    const std::size_t index = scenario.uavs.size();
    if (index >= generated.size()) item.require({"start"});
    Scenario::Launch uav = index < generated.size() ? generated[index] : Scenario::Launch();
    uav.name = fmt::format("uav{}", index + 1);
    read_name_key(item, uav.name);
    check_uav_name(item, uav.name, scenario.uavs);
    item.read("start", uav.start);
    item.read("heading_deg", uav.heading_deg, -720, 720);
    item.read("launch_s", uav.launch_s, 0, kMaxScenarioTimeS);
    item.read("withdraw_s", uav.withdraw_s, 0, kMaxScenarioTimeS);
    item.read("gate", uav.gate);
    if (item.find("errors") != nullptr) uav.errors = read_error_keys(item);
    uav.start_where = item.where("start");
    scenario.uavs.push_back(std::move(uav));
  };
  keys.list("uavs", read_uav, 1);
  if (scenario.uavs.empty() || scenario.uavs.size() > kMaxScenarioUavs) {
    keys.fail("uavs", fmt::format("there are {}; list from 1 to {}", scenario.uavs.size(), kMaxScenarioUavs));
  }
  if (generated.empty()) scenario.base = scenario.uavs[0].start;
}

void read_radio_places(KeyReader& keys, Scenario& scenario) {
  const auto read_place = [&](KeyReader& owner, std::string_view key, Vec3& place) {
    owner.read(key, place);
    const auto buries = [&](const Box& box) {
      return (box.min().array() < place.array() && place.array() < box.max().array()).all();
    };
    if (owner.find(key) != nullptr && std::ranges::any_of(scenario.boxes, buries)) {
      owner.fail(key, "lies inside one of world.boxes, where no signal reaches; move it into free air");
    }
  };
  read_place(keys, "base", scenario.base);
  keys.list("relays", [&](KeyReader& item) {
    Scenario::Breadcrumb& relay = scenario.relays.emplace_back();
    item.require({"position"});
    read_place(item, "position", relay.position);
    item.read("from_s", relay.from_s, 0, kMaxScenarioTimeS);
  });
  if (scenario.relays.size() > kMaxScenarioRelays) {
    keys.fail("relays", fmt::format("there are {}; list at most {}", scenario.relays.size(), kMaxScenarioRelays));
  }
}

/// The index of the UAV that the key `uav` names.
std::size_t read_uav_reference(KeyReader& keys, const Scenario& scenario) {
  std::vector<std::string> names;
  names.reserve(scenario.uavs.size());
  for (const Scenario::Launch& uav : scenario.uavs) names.push_back(lower_case(uav.name));
  std::size_t index = 0;
  keys.choose("uav", index, {names.begin(), names.end()});
  return index;
}

void read_fault_keys(KeyReader& keys, Scenario& scenario) {
  keys.require({"uav", "sensor", "kind"});
  SensorFault& fault = scenario.uavs[read_uav_reference(keys, scenario)].faults.emplace_back();
  keys.choose("sensor", fault.sensor, {"lidar", "imu", "depth", "cameras", "battery"});
  keys.choose("kind", fault.kind, {"silent", "nan"});
  keys.read("from_s", fault.from_s, 0, kMaxScenarioTimeS);
  keys.read("until_s", fault.until_s, fault.from_s, kMaxScenarioTimeS);
}

void read_process_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario) {
  ProcessSettings& settings = scenario.processes;
  keys.choose("autopilot", settings.autopilot, {"px4", "ardupilot"});
  read_firmware_keys(keys, folder, settings);
  keys.choose("imu", settings.imu, {"topic", "autopilot"});
  keys.list("faults", [&](KeyReader& item) {
    ProcessFault& fault = settings.faults.emplace_back();
    item.require({"kind"});
    item.choose("kind", fault.kind,
                {"autopilot_link", "pilot_takes_over", "pilot_switches_off", "rc_lost", "uav_killed", "base_killed",
                 "forged_packets", "replayed_packets"});
    if (fault.kind < ProcessFault::Kind::kBaseKilled) {
      item.require({"uav"});
      fault.uav = read_uav_reference(item, scenario);
    }
    item.read("from_s", fault.from_s, 0, kMaxScenarioTimeS);
    item.read("until_s", fault.until_s, fault.from_s, kMaxScenarioTimeS);
  });
}

void read_command_keys(KeyReader& keys, Scenario& scenario) {
  KeyReader::Names kinds;
  for (std::size_t i = 0; i < kCommandKindCount; ++i) kinds.push_back(name_of(static_cast<CommandKind>(i)));
  auto& [time_s, uav, command] = scenario.commands.emplace_back();
  keys.require({"time_s", "uav", "command"});
  keys.read("time_s", time_s, 0, kMaxScenarioTimeS);
  uav = static_cast<NodeId>(read_uav_reference(keys, scenario) + 1);
  keys.choose("command", command.kind, kinds);
  if (takes_cylinder(command.kind)) {
    keys.require({"position", "radius_m", "height_m"});
    keys.read("position", command.cylinder.centre);
    keys.read("radius_m", command.cylinder.radius_m, 0.1, 1000);
    keys.read("height_m", command.cylinder.height_m, 0.1, 1000);
  } else if (takes_position(command.kind)) {
    keys.require({"position"});
    keys.read("position", command.position);
  }
}

void read_mission_keys(KeyReader& keys, Scenario& scenario) {
  UavConfig& config = scenario.uav_config;
  double latency_s = seconds(config.odometry_latency);
  keys.read("duration_s", scenario.duration_s, 0.1, kMaxScenarioTimeS);
  keys.read("battery_s", scenario.battery_s, 0, kMaxScenarioTimeS);
  keys.read("report_limit", scenario.report_limit, 0, 10000);
  constexpr double kSimulatedSpeedMps = 5;
  read_behaviour_keys(keys, config, kSimulatedSpeedMps);
  keys.read("odometry_latency_s", latency_s, 0, 5);
  config.odometry_latency = duration_of(latency_s);
  config.mission_end = time_at(scenario.duration_s);
}

void read_detector_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario) {
  keys.choose("detector", scenario.detector, {Scenario::kDetectorNames.begin(), Scenario::kDetectorNames.end()});
  read_model_keys(keys, folder, scenario.uav_config);
}

void read_hardware_keys(KeyReader& keys, Scenario& scenario) {
  keys.choose("conditions", scenario.conditions, {kConditionNames.begin(), kConditionNames.end()});
  scenario.errors = read_error_keys(keys);
  VehicleSettings& vehicle = scenario.vehicle;
  keys.group("vehicle", [&](KeyReader& group) { group.read(vehicle.fields()); });
  if (vehicle.max_thrust_n() <= vehicle.mass_kg * kGravityMps2) {
    keys.fail("vehicle", fmt::format("{:.1f} N of thrust cannot lift {} kg; lower mass_kg, or give it stronger rotors",
                                     vehicle.max_thrust_n(), vehicle.mass_kg));
  }
  if (vehicle.rest_height_m >= vehicle.radius_m) keys.fail("vehicle", "its legs leave its sphere; raise radius_m");
  keys.group("sensors", [&](KeyReader& group) {
    const YamlValue* given = group.find("vibration");
    if (given != nullptr && (given->text == "true" || given->text == "false")) {
      group.replace("vibration", {.kind = YamlValue::Kind::kScalar, .text = given->text == "true" ? "1" : "0"});
    }
    group.read(scenario.sensors.fields());
  });
  keys.group("radio", [&](KeyReader& group) { group.read(scenario.radio.fields()); });
  scenario.uav_config.rig = rig_of(vehicle, scenario.sensors);
}

}  // namespace

Scenario parse_scenario(const std::string& text, const std::filesystem::path& file,
                        const std::vector<std::string>& overrides, const WorldGenerator& generate) {
  YamlValue root = parse_yaml(text, file.string());
  for (const std::string& assignment : overrides) apply_override(root, assignment, file.string());
  const std::filesystem::path folder = file.parent_path();
  Scenario scenario{.title = file.filename().string()};
  scenario.text = yaml_text(KeyReader::read_map(root, "", [&](KeyReader& keys) {
    read_format_key(keys);
    keys.require({"world"});
    keys.group("world", [&](KeyReader& world) { read_world_keys(world, folder, generate, scenario); });
    if (scenario.mesh.triangles.empty() && scenario.boxes.empty()) {
      keys.fail("world", "is empty; give it a mesh, tiles, a cloud, sdf, generate or boxes");
    }
    keys.set_site(scenario.site);
    check_world_volume(keys, scenario);
    scenario.uav_config.bounds = read_optional_box(keys, "bounds");
    read_uav_keys(keys, scenario);
    read_radio_places(keys, scenario);
    scenario.site_ties = read_site_tie_keys(keys, folder, scenario.site);
    read_artifact_keys(keys, folder, scenario);
    keys.list("hazards", [&](KeyReader& item) { scenario.hazards.push_back(read_hazard_keys(item)); });
    keys.list("faults", [&](KeyReader& item) { read_fault_keys(item, scenario); });
    keys.list("commands", [&](KeyReader& item) { read_command_keys(item, scenario); });
    keys.group("processes", [&](KeyReader& group) { read_process_keys(group, folder, scenario); });
    read_mission_keys(keys, scenario);
    read_detector_keys(keys, folder, scenario);
    read_hardware_keys(keys, scenario);
    scenario.uav_config.settings.fit_to(scenario.vehicle.radius_m);
    keys.group("settings", [&](KeyReader& group) {
      group.read(scenario.uav_config.settings.fields());
      group.read({{"base", scenario.base_settings.fields()}});
    });
  }));
  std::ranges::stable_sort(scenario.commands, {}, &Scenario::ScriptedCommand::time_s);
  return scenario;
}

}  // namespace myotis
