#include "myotis/scenario/scenario_schema.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "myotis/scenario/scenario.h"

namespace myotis {
namespace {

using SchemaJson = nlohmann::ordered_json;

/// All but the groups of settings and the lists of names, which come from the code that owns them.
constexpr std::string_view kSchemaOutline = R"({
"$schema": "http://json-schema.org/draft-07/schema#", "title": "Myotis scenario", "required": ["world"],
"definitions": {
  "point": {"type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3},
  "time": {"type": "number", "minimum": 0, "maximum": 86400},
  "heading": {"type": "number", "minimum": -720, "maximum": 720},
  "box": {"required": ["min", "max"], "properties": {"min": "point", "max": "point"}}},
"properties": {
  "format": {"const": 1},
  "world": {"description": "At most one of mesh, tiles, cloud, sdf and generate. Paths are relative to this file", "properties": {
    "mesh": {"type": "string", "description": "PLY, OBJ, STL, DAE or glTF"},
    "tiles": {"type": "string", "description": "CSV of mesh,x,y,z,roll,pitch,yaw"},
    "cloud": {"type": "string", "description": "PCD, PLY, LAS or XYZ points, or OctoMap .bt, made solid"},
    "sdf": {"type": "string", "description": "A Gazebo world or model"},
    "model_paths": {"type": ["array", "string"], "items": {"type": "string"}, "description": "Folders for model://"},
    "scale": {"type": "number", "minimum": 1e-6, "maximum": 1e6, "description": "Metres in the file's unit"},
    "up": {"enum": ["x", "y", "z"]},
    "turn_deg": {"type": ["number", "array"], "items": "heading", "description": "About z, or roll, pitch and yaw"},
    "shift": "point",
    "generate": {"required": ["kind"], "properties": {
      "kind": {"enum": ["tunnel", "urban", "cave", "mixed"]},
      "seed": {"type": "integer", "minimum": 0},
      "length_m": {"type": "number", "minimum": 30, "maximum": 5000},
      "hazards": {"type": "integer", "minimum": 0, "maximum": 100}}},
    "boxes": {"items": "box", "description": "More solids"}}},
  "bounds": "box",
  "uavs": {"items": {"properties": {
    "name": {"type": "string"}, "start": "point", "heading_deg": "heading", "launch_s": "time", "withdraw_s": "time",
    "gate": "point", "errors": "errors"}}},
  "base": "point",
  "relays": {"description": "Breadcrumb radios",
    "items": {"required": ["position"], "properties": {"position": "point", "from_s": "time"}}},
  "site_ties": {"description": "What the base knows of the site beforehand", "properties": {
    "markers": {"items": {"required": ["class", "position"], "properties": {"class": {}, "position": "point"}}},
    "scan": {"type": "string", "description": "PCD, PLY, LAS or XYZ points of a part that the UAVs fly through"}}},
  "artifacts": {"type": ["array", "string"], "description": "A list, or a CSV file of class,x,y,z",
    "items": {"required": ["class", "position"], "properties": {
      "class": {}, "position": "point", "heading_deg": "heading", "mesh": {"type": "string"}}}},
  "hazards": {"description": "A robot has size, path and speed_mps; the other kinds have min and max",
    "items": {"required": ["kind"], "properties": {
      "kind": {}, "min": "point", "max": "point", "trigger": "box",
      "share": {"type": "number", "minimum": 0, "maximum": 1, "description": "Of the rays, in dust or interference"},
      "size": "point", "path": {"items": "point"}, "speed_mps": {"type": "number", "minimum": 0, "maximum": 20}}}},
  "faults": {"items": {"required": ["uav", "sensor", "kind"], "properties": {
    "uav": {"type": "string"}, "sensor": {"enum": ["lidar", "imu", "depth", "cameras", "battery"]},
    "kind": {"enum": ["silent", "nan"]}, "from_s": "time", "until_s": "time"}}},
  "commands": {"description": "What an operator sends, and when",
    "items": {"required": ["time_s", "uav", "command"], "properties": {
      "time_s": "time", "uav": {"type": "string"}, "command": {}, "position": "point",
      "radius_m": {"type": "number", "minimum": 0.1, "maximum": 1000},
      "height_m": {"type": "number", "minimum": 0.1, "maximum": 1000}}}},
  "processes": {"description": "For simulate --processes alone", "properties": {
    "autopilot": {"enum": ["px4", "ardupilot"]}, "imu": {"enum": ["topic", "autopilot"]},
    "firmware": {"type": "string", "description": "That autopilot's own SITL program, in place of the emulator"},
    "parameters": {"type": "string", "description": "A file of the autopilot's parameters"},
    "faults": {"items": {"required": ["kind"], "properties": {
      "kind": {"enum": ["autopilot_link", "pilot_takes_over", "pilot_switches_off", "rc_lost", "uav_killed",
                        "base_killed", "forged_packets", "replayed_packets"]},
      "uav": {"type": "string"}, "from_s": "time", "until_s": "time"}}}}},
  "duration_s": "time",
  "battery_s": "time",
  "report_limit": {"type": "integer", "minimum": 0, "maximum": 10000},
  "return_to": {"enum": ["start", "network"], "description": "network is anywhere in touch with the base"},
  "strategy": {"enum": ["greedy", "dead_end", "tour"]},
  "objective": {"enum": ["artifacts", "volume"], "description": "volume spends no time on the cameras"},
  "speed_mps": {"type": "number", "minimum": 0.2, "maximum": 10, "description": "The other limits follow it"},
  "enhance_paths": {"type": "boolean", "description": "Turn the cameras to unseen surface on the way"},
  "cooperate": {"type": "boolean", "description": "Whether teammates' maps steer the search"},
  "localization": {"enum": ["inertial", "lidar"]},
  "odometry_latency_s": {"type": "number", "minimum": 0, "maximum": 5},
  "conditions": {"enum": ["ideal", "field"], "description": "Under field, each UAV draws errors that it is not told"},
  "errors": "errors",
  "detector": {"enum": ["modelled", "cnn"]},
  "model": {"description": "Your own network", "required": ["file"],
    "properties": {"file": {"type": "string"}, "classes": {"type": "string"}}}
}})";

SchemaJson schema_of_fields(const Fields& fields) {
  SchemaJson group;
  for (const Field& field : fields) {
    SchemaJson& key = group["properties"][std::string(field.name)];
    if (const auto* inner = std::get_if<Fields>(&field.value)) {
      key = schema_of_fields(*inner);
    } else if (const auto* flag = std::get_if<bool*>(&field.value)) {
      key = {{"type", "boolean"}, {"default", **flag}};
    } else {
      const auto* whole = std::get_if<int*>(&field.value);
      key["type"] = whole != nullptr ? "integer" : "number";
      key["default"] = whole != nullptr ? SchemaJson(**whole) : SchemaJson(*std::get<double*>(field.value));
      if (std::isfinite(field.min)) key["minimum"] = field.min;
      if (std::isfinite(field.max)) key["maximum"] = field.max;
    }
  }
  return group;
}

SchemaJson schema_of_errors() {
  SchemaJson group{{"description", "Exact errors, in place of those that the conditions give"}};
  RigErrors errors;
  for (const RigErrors::Key& error : errors.keys()) {
    SchemaJson& key = group["properties"][std::string(error.name)];
    const auto* numbers = std::get_if<std::span<double>>(&error.value);
    if (numbers == nullptr) {
      key = {{"type", "boolean"}};
      continue;
    }
    const SchemaJson number{{"type", "number"}, {"minimum", error.min}, {"maximum", error.max}};
    key = number;
    if (numbers->size() == 1) continue;
    key.update({{"type", SchemaJson::array({"number", "array"})}, {"items", number}, {"maxItems", numbers->size()}});
  }
  return group;
}

/// Spells out what the outline implies: a bare name refers to a definition, and an object has no other keys.
void complete_schema(SchemaJson& schema) {
  if (schema.is_string()) schema = {{"$ref", "#/definitions/" + schema.get<std::string>()}};
  if (schema.contains("items")) {
    schema.emplace("type", "array");
    complete_schema(schema["items"]);
  }
  if (!schema.contains("properties")) return;
  schema["type"] = "object";
  schema["additionalProperties"] = false;
  for (SchemaJson& inner : schema["properties"]) complete_schema(inner);
}

}  // namespace

std::string scenario_schema_json() {
  SchemaJson schema = SchemaJson::parse(kSchemaOutline);
  SchemaJson& keys = schema["properties"];
  const auto names_of = [&](const char* list, const char* key) -> SchemaJson& {
    return keys[list]["items"]["properties"][key]["enum"];
  };
  names_of("hazards", "kind") = ScenarioHazard::kNames;
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) {
    names_of("artifacts", "class").push_back(name_of(static_cast<ArtifactClass>(i)));
  }
  keys["site_ties"]["properties"]["markers"]["items"]["properties"]["class"]["enum"] = names_of("artifacts", "class");
  for (std::size_t i = 0; i < kCommandKindCount; ++i) {
    names_of("commands", "command").push_back(name_of(static_cast<CommandKind>(i)));
  }

  Scenario defaults;
  Fields settings = defaults.uav_config.settings.fields();
  settings.push_back({"base", defaults.base_settings.fields()});
  keys["vehicle"] = schema_of_fields(defaults.vehicle.fields());
  keys["sensors"] = schema_of_fields(defaults.sensors.fields());
  keys["sensors"]["properties"]["vibration"]["type"] = SchemaJson::array({"number", "boolean"});
  keys["radio"] = schema_of_fields(defaults.radio.fields());
  keys["settings"] = schema_of_fields(settings);

  complete_schema(schema);
  complete_schema(schema["definitions"]["box"]);
  complete_schema(schema["definitions"]["errors"] = schema_of_errors());
  return schema.dump(2) + '\n';
}

}  // namespace myotis
