#include "myotis/scenario/world_keys.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/mesh_tally.h"
#include "myotis/scenario/sdf/sdf_world.h"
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

/// From the world's file, once that is in metres, to the site's grid.
Pose read_placement_keys(KeyReader& keys) {
  int up = 2;
  std::vector<double> turn_deg{0};
  Vec3 shift = Vec3::Zero();
  keys.choose("up", up, {"x", "y", "z"});
  keys.read("turn_deg", turn_deg, -720, 720);
  keys.read_vector("shift", shift, kMaxGridCoordinateM);
  if (turn_deg.size() == 1) turn_deg = {0, 0, turn_deg[0]};
  if (turn_deg.size() != 3) keys.fail("turn_deg", "give one angle about z, or [roll, pitch, yaw]");
  Pose upright = Pose::Identity();
  if (up == 0) upright.linear() << 0, 0, -1, 0, 1, 0, 1, 0, 0;
  if (up == 1) upright.linear() << 1, 0, 0, 0, 0, -1, 0, 1, 0;
  return pose_of_angles(shift, Vec3(turn_deg.data()).unaryExpr(&radians)) * upright;
}

/// Also chooses the site's origin.
void place_world_mesh(FileMesh mesh, const Eigen::Affine3d& T_grid_file, Scenario& scenario) {
  Box extent;
  for (const Vec3f& vertex : mesh.vertices) extent.extend(T_grid_file * mesh.place_of(vertex));
  if (!(extent.sizes().maxCoeff() < 2 * kMaxCoordinateM)) {
    throw InputError(fmt::format("spans {} km or more; {}, or else crop it", 2 * kMaxCoordinateM / 1000, kUnitCure));
  }
  if (extent.center().cwiseAbs().maxCoeff() > kMaxGridCoordinateM) {
    throw InputError(
        fmt::format("lies over {} km from zero; {}, or else set world.shift", kMaxGridCoordinateM / 1000, kUnitCure));
  }
  scenario.site = SiteGrid::around(extent.center());
  for (Vec3f& vertex : mesh.vertices)
    vertex = (T_grid_file * mesh.place_of(vertex) - scenario.site.origin).cast<float>();
  scenario.warnings = mesh.warnings.texts();
  scenario.mesh = {std::move(mesh.vertices), std::move(mesh.triangles)};
}

void read_world_file_keys(KeyReader& keys, std::string_view key, const std::filesystem::path& folder,
                          Scenario& scenario) {
  const std::filesystem::path file = read_path_key(keys, key, folder);
  std::vector<std::filesystem::path> model_paths;
  if (key == "sdf") model_paths = read_paths_key(keys, "model_paths", folder);
  for (const std::filesystem::path& path : model_paths) {
    std::error_code unreadable;
    if (!is_directory(path, unreadable)) keys.fail("model_paths", path.string() + " is no folder; correct the path");
  }
  double scale = 1;
  keys.read("scale", scale, 1e-6, 1e6);
  const Pose T_grid_metres = read_placement_keys(keys);
  scenario.scanned = key == "cloud";
  blame_key(keys, key, [&] {
    FileMesh mesh = scenario.scanned ? read_cloud_file(file, scale)
                    : key == "mesh"  ? read_mesh_file(file)
                    : key == "sdf"   ? read_sdf_world(file, model_paths)
                                     : read_tiles_file(file);
    place_world_mesh(std::move(mesh), Eigen::Affine3d(T_grid_metres).scale(scenario.scanned ? 1 : scale), scenario);
  });
}

/// For a world that has nothing else to tell where it lies. Faults are left for the reading of the boxes to name.
SiteGrid site_of_boxes(const YamlValue* boxes) {
  if (boxes == nullptr || boxes->items.empty()) return {};
  Vec3 middle = Vec3::Zero();
  for (const char* key : {"min", "max"}) {
    const YamlValue* corner = boxes->items.front().find(key);
    if (corner == nullptr || corner->items.size() != 3) return {};
    for (int axis = 0; axis < 3; ++axis) middle[axis] += parse_number(corner->items[axis].text).value_or(0) / 2;
  }
  return (middle.array().abs() <= kMaxGridCoordinateM).all() ? SiteGrid::around(middle) : SiteGrid();
}

YamlValue yaml_of_artifacts(const std::filesystem::path& file, const std::filesystem::path& folder) {
  YamlValue list{.kind = YamlValue::Kind::kList};
  for (const CsvRow& row : read_csv_file(file, {"class", "x", "y", "z"}, {"heading_deg", "mesh"})) {
    const auto scalar = [&](const std::string& key, const std::string& text) {
      return YamlValue{YamlValue::Kind::kScalar, text, {}, key, row.where};
    };
    const auto number = [&](const std::string& key) {
      return scalar(key, fmt::to_string(row.number(key, kMaxGridCoordinateM)));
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
  keys.read_vector("size", size, kMaxCoordinateM);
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
  for (const std::string_view key : {"mesh", "tiles", "cloud", "sdf", "generate"}) {
    if (keys.find(key) == nullptr) continue;
    if (!source.empty()) keys.fail(key, fmt::format("the world already has '{}'; remove one of them", source));
    source = key;
  }
  if (source == "generate") {
    read_generate_keys(keys, generate, scenario);
  } else if (!source.empty()) {
    read_world_file_keys(keys, source, folder, scenario);
  } else {
    scenario.site = site_of_boxes(keys.find("boxes"));
  }
  keys.set_site(scenario.site);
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
        FileMesh mesh = read_mesh_file(file);
        artifact.mesh = {std::move(mesh.vertices), std::move(mesh.triangles)};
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
