#include "myotis/scenario/world_keys.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/mesh_tally.h"
#include "myotis/scenario/solid_mesh.h"
#include "myotis/scenario/world_file.h"

namespace myotis {
namespace {

constexpr std::string_view kUnitCure = "if it is in millimetres, set world.scale: 0.001 (0.01 for centimetres)";

void read_generate_keys(KeyReader& keys, const WorldGenerator& generate, Scenario& scenario) {
  WorldRecipe recipe;
  keys.group("generate", [&](KeyReader& group) {
    group.require({"kind"});
    group.read("kind", recipe.kind);
    group.read("seed", recipe.seed, 0, INFINITY);
    group.read("length_m", recipe.length_m, 0, INFINITY);
    group.read("hazards", recipe.hazards, 0, 100);
  });
  blame_key(keys, "generate", [&] { generate(recipe, scenario); });
}

void read_world_file_keys(KeyReader& keys, std::string_view key, const std::filesystem::path& folder,
                          Scenario& scenario) {
  const std::filesystem::path file = read_path_key(keys, key, folder);
  double scale = 1;
  int up = 2;
  keys.read("scale", scale, 1e-6, 1e6);
  keys.choose("up", up, {"x", "y", "z"});
  scenario.scanned = key == "cloud";
  blame_key(keys, key, [&] {
    scenario.mesh = scenario.scanned ? read_cloud_file(file, scale)
                    : key == "mesh"  ? read_mesh_file(file)
                                     : read_tiles_file(file);
  });
  for (Vec3f& v : scenario.mesh.vertices) {
    if (!scenario.scanned) v *= static_cast<float>(scale);
    if (up == 0) v = Vec3f(-v.z(), v.y(), v.x());
    if (up == 1) v = Vec3f(v.x(), -v.z(), v.y());
    if (!(v.cwiseAbs().maxCoeff() <= kMaxCoordinateM)) {
      keys.fail(key, fmt::format("reaches over {} km from the origin; {}, or else move it there",
                                 kMaxCoordinateM / 1000, kUnitCure));
    }
  }
}

YamlValue yaml_of_artifacts(const std::filesystem::path& file, const std::filesystem::path& folder) {
  YamlValue list{.kind = YamlValue::Kind::kList};
  for (const CsvRow& row : read_csv_file(file, {"class", "x", "y", "z"}, {"heading_deg", "mesh"})) {
    const auto scalar = [&](const std::string& key, const std::string& text) {
      return YamlValue{YamlValue::Kind::kScalar, text, {}, key, row.where};
    };
    const auto number = [&](const std::string& key) {
      return scalar(key, fmt::to_string(row.number(key, kMaxCoordinateM)));
    };
    YamlValue& item = list.items.emplace_back(YamlValue{.kind = YamlValue::Kind::kMap, .where = row.where});
    item.items = {scalar("class", row.text("class")),
                  {YamlValue::Kind::kList, "", {number("x"), number("y"), number("z")}, "position", row.where}};
    if (!row.text("heading_deg").empty()) item.items.push_back(number("heading_deg"));
    if (!row.text("mesh").empty()) {
      item.items.push_back(scalar("mesh", path_from(file.parent_path(), row.text("mesh")).lexically_proximate(folder)));
    }
  }
  return list;
}

void read_robot_keys(KeyReader& keys, ScenarioHazard& robot) {
  Vec3 size = Vec3::Zero();
  keys.require({"size", "path", "speed_mps"});
  keys.read("size", size);
  keys.read("path", robot.path);
  keys.read("speed_mps", robot.speed_mps, 0, 20);
  if (size.minCoeff() <= 0) keys.fail("size", "is not positive; give the length, width and height");
  if (robot.path.empty()) keys.fail("path", "is empty; list the places that the robot's centre passes");
  robot.extent = Box(-size / 2, size / 2);
}

}  // namespace

void read_world_keys(KeyReader& keys, const std::filesystem::path& folder, const WorldGenerator& generate,
                     Scenario& scenario) {
  std::string_view source;
  for (const std::string_view key : {"mesh", "tiles", "cloud", "generate"}) {
    if (keys.find(key) == nullptr) continue;
    if (!source.empty()) keys.fail(key, fmt::format("the world already has '{}'; remove one of them", source));
    source = key;
  }
  if (source == "generate") {
    read_generate_keys(keys, generate, scenario);
  } else if (!source.empty()) {
    read_world_file_keys(keys, source, folder, scenario);
  }
  keys.list("boxes", [&](KeyReader& box) { scenario.boxes.push_back(read_box_keys(box)); });
}

void check_world_volume(const KeyReader& keys, const Scenario& scenario) {
  Box extent = bounding_box(scenario.mesh);
  for (const Box& box : scenario.boxes) extent.extend(box);
  if (extent.volume() <= kMaxWorldVolumeM3) return;
  keys.fail("world", fmt::format("spans {:.0f} m, which is over {} km³; {}, or else crop it",
                                 fmt::join(Vec3(extent.sizes()), " × "), kMaxWorldVolumeM3 / 1e9, kUnitCure));
}

void read_artifact_keys(KeyReader& keys, const std::filesystem::path& folder, Scenario& scenario) {
  const YamlValue* given = keys.find("artifacts");
  if (given != nullptr && given->kind == YamlValue::Kind::kScalar) {
    const std::filesystem::path file = path_from(folder, given->text);
    blame_key(keys, "artifacts", [&] { keys.replace("artifacts", yaml_of_artifacts(file, folder)); });
  }
  KeyReader::Names classes;
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) classes.push_back(name_of(static_cast<ArtifactClass>(i)));
  const std::vector<Scenario::Artifact> generated = std::exchange(scenario.artifacts, {});
  MeshTally tally;
  const auto read_artifact = [&](KeyReader& item) {
    if (given != nullptr) item.require({"class", "position"});
    Scenario::Artifact artifact = given != nullptr ? Scenario::Artifact() : generated[scenario.artifacts.size()];
    item.choose("class", artifact.kind, classes);
    item.read("position", artifact.position);
    item.read("heading_deg", artifact.heading_deg, -720, 720);
    if (item.find("mesh") != nullptr) {
      const std::filesystem::path file = read_path_key(item, "mesh", folder);
      blame_key(item, "mesh", [&] {
        artifact.mesh = read_mesh_file(file);
        tally.add(artifact.mesh.vertices.size(), artifact.mesh.triangles.size(), file.string());
      });
      if (bounding_box(artifact.mesh).sizes().maxCoeff() > 10)
        item.fail("mesh", "is over 10 m long; export it in metres");
    }
    scenario.artifacts.push_back(std::move(artifact));
  };
  keys.list("artifacts", read_artifact, generated.size());
}

ScenarioHazard read_hazard_keys(KeyReader& keys) {
  using Kind = ScenarioHazard::Kind;
  ScenarioHazard hazard;
  keys.require({"kind"});
  keys.choose("kind", hazard.kind, {ScenarioHazard::kNames.begin(), ScenarioHazard::kNames.end()});
  if (hazard.kind == Kind::kRobot) {
    read_robot_keys(keys, hazard);
    return hazard;
  }
  hazard.extent = read_box_keys(keys);
  if (hazard.kind == Kind::kDust || hazard.kind == Kind::kInterference) {
    keys.require({"share"});
    keys.read("share", hazard.share, 0, 1);
  }
  hazard.trigger = read_optional_box(keys, "trigger");
  return hazard;
}

}  // namespace myotis
