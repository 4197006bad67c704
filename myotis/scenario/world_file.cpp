#include "myotis/scenario/world_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/geometry/any_cloud_file.h"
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
  const auto metres = [&](std::string_view column) { return row.number(column, kMaxGridCoordinateM); };
  const auto angle = [&](std::string_view column) {
    const double value = row.number(column, kMaxCoordinateM);
    if (std::abs(value) <= 4 * kPi) return value;
    throw InputError(fmt::format("{}: {} is {}, which looks like degrees; give radians", row.where, column, value));
  };
  return pose_of_angles({metres("x"), metres("y"), metres("z")}, {angle("roll"), angle("pitch"), angle("yaw")});
}

FileMesh solid_of_octomap(const std::filesystem::path& file, double scale) {
  std::vector<Box> cubes = read_octomap_cubes(file);
  FloatingOrigin origin;
  for (Box& cube : cubes) {
    cube = Box(scale * cube.min(), scale * cube.max());
    origin.offset(cube.min());
    cube.translate(-origin.position());
  }
  return {mesh_of_cubes(cubes), origin};
}

FileMesh solid_of_points(const std::filesystem::path& file, double scale) {
  FloatingOrigin in_file;
  CloudPoints cloud = read_any_cloud_file(file, &in_file);
  FloatingOrigin origin;
  for (Vec3f& point : cloud.points) point = origin.offset(scale * (in_file.position() + point.cast<double>()));
  // Scaling can overflow.
  std::erase_if(cloud.points, [](const Vec3f& point) { return !std::isfinite(point.squaredNorm()); });
  FileMesh mesh{mesh_of_points(cloud.points), origin};
  if (cloud.in_feet && scale == 1) {
    mesh.warnings.add(file.string() +
                      ": says that it is in feet; set world.scale: 0.3048 (0.3048006096 for US survey feet)");
  }
  return mesh;
}

/// Only PLY and text OBJ and STL files are read in double precision.
bool was_read_coarsely(const Mesh& mesh) {
  constexpr float kWhereFloatsAre3CmApart = 1 << 18;
  return mesh.vertices.front().cwiseAbs().maxCoeff() >= kWhereFloatsAre3CmApart;
}

}  // namespace

FileMesh read_mesh_file(const std::filesystem::path& file) {
  // Assimp 5.2 misreads binary PLY files whose first number starts with a line feed's byte.
  FloatingOrigin origin;
  FileMesh mesh = lower_case(file.extension().string()) == ".ply" ? FileMesh{read_ply_file(file, &origin), origin}
                                                                  : import_mesh(file);
  if (mesh.triangles.empty()) {
    throw InputError(fmt::format("{}: has no faces; if it holds points, give it as world.cloud", file.string()));
  }
  if (!std::ranges::all_of(mesh.vertices, [](const Vec3f& vertex) { return vertex.allFinite(); })) {
    throw InputError(fmt::format("{}: a vertex is not a finite number; repair the mesh", file.string()));
  }
  if (was_read_coarsely(mesh)) {
    mesh.warnings.add(
        file.string() +
        ": lies too far out for this format's precision; export it as OBJ, or near zero and set world.shift");
  }
  return mesh;
}

FileMesh read_tiles_file(const std::filesystem::path& file) {
  std::map<std::string, FileMesh> tiles;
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
  FileMesh world;
  for (const CsvRow& row : rows) world.append(tiles[row.text("mesh")], tile_pose(row));
  return world;
}

FileMesh read_cloud_file(const std::filesystem::path& file, double scale) {
  FileMesh mesh =
      lower_case(file.extension().string()) == ".bt" ? solid_of_octomap(file, scale) : solid_of_points(file, scale);
  if (mesh.triangles.empty()) throw InputError(fmt::format("{}: holds no points; export it again", file.string()));
  return mesh;
}

}  // namespace myotis
