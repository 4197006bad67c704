#include "myotis/scenario/world_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/cloud_file.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/scenario/mesh_import.h"
#include "myotis/scenario/mesh_tally.h"
#include "myotis/scenario/octomap_cubes.h"
#include "myotis/scenario/solid_mesh.h"

namespace myotis {
namespace {

Pose tile_pose(const CsvRow& row) {
  const auto metres = [&](std::string_view column) { return row.number(column, kMaxCoordinateM); };
  const auto angle = [&](std::string_view column) {
    const double value = row.number(column, kMaxCoordinateM);
    if (std::abs(value) <= 4 * kPi) return value;
    throw InputError(fmt::format("{}: {} is {}, which looks like degrees; give radians", row.where, column, value));
  };
  return make_pose(
      {metres("x"), metres("y"), metres("z")},
      exp_rotation({0, 0, angle("yaw")}) * exp_rotation({0, angle("pitch"), 0}) * exp_rotation({angle("roll"), 0, 0}));
}

}  // namespace

Mesh read_mesh_file(const std::filesystem::path& file) {
  // Assimp 5.2 misreads binary PLY files whose first number starts with a line feed's byte.
  Mesh mesh = lower_case(file.extension().string()) == ".ply" ? read_ply_file(file) : import_mesh(file);
  if (mesh.triangles.empty()) {
    throw InputError(fmt::format("{}: has no faces; if it holds points, give it as world.cloud", file.string()));
  }
  if (!std::ranges::all_of(mesh.vertices, [](const Vec3f& vertex) { return vertex.allFinite(); })) {
    throw InputError(fmt::format("{}: a vertex is not a finite number; repair the mesh", file.string()));
  }
  return mesh;
}

Mesh read_tiles_file(const std::filesystem::path& file) {
  std::map<std::string, Mesh> tiles;
  const std::vector<CsvRow> rows = read_csv_file(file, {"mesh", "x", "y", "z", "roll", "pitch", "yaw"});
  MeshTally tally;
  for (const CsvRow& row : rows) {
    const std::string name = row.text("mesh");
    if (name.empty()) throw InputError(fmt::format("{}: the row names no mesh; name one, or remove it", row.where));
    try {
      if (!tiles.contains(name)) tiles[name] = read_mesh_file(path_from(file.parent_path(), name));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", row.where, error.what()));
    }
    tally.add(tiles[name].vertices.size(), tiles[name].triangles.size(), row.where);
  }
  if (tiles.empty()) throw InputError(fmt::format("{}: lists no tiles; add a row for each", file.string()));
  Mesh world;
  for (const CsvRow& row : rows) append_placed(world, tiles[row.text("mesh")], tile_pose(row));
  return world;
}

Mesh read_cloud_file(const std::filesystem::path& file, double scale) {
  const std::string extension = lower_case(file.extension().string());
  Mesh mesh;
  if (extension == ".bt") {
    mesh = mesh_of_cubes(read_octomap_cubes(file));
    for (Vec3f& vertex : mesh.vertices) vertex *= static_cast<float>(scale);
  } else if (extension == ".pcd" || extension == ".ply") {
    std::vector<Vec3f> points = read_cloud_points(file);
    for (Vec3f& point : points) point *= static_cast<float>(scale);
    // Scaling can overflow.
    std::erase_if(points, [](const Vec3f& point) { return !std::isfinite(point.squaredNorm()); });
    mesh = mesh_of_points(points);
  } else {
    throw InputError(fmt::format("{}: unknown kind of cloud; give a .pcd, .ply or .bt file", file.string()));
  }
  if (mesh.triangles.empty()) throw InputError(fmt::format("{}: holds no points; export it again", file.string()));
  return mesh;
}

}  // namespace myotis
