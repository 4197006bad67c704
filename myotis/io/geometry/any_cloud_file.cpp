#include "myotis/io/geometry/any_cloud_file.h"

#include <algorithm>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/las_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/geometry/xyz_file.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

CloudPoints read_by_extension(const std::filesystem::path& file, FloatingOrigin* origin) {
  static constexpr std::array kTextExtensions{".xyz", ".pts", ".asc", ".csv", ".txt"};
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".pcd") return {read_pcd_file(file, origin).positions};
  if (extension == ".ply") return {read_ply_cloud(file, origin).positions};
  if (std::ranges::count(kTextExtensions, extension) > 0) return {read_xyz_file(file, origin)};
  if (extension != ".las" && extension != ".laz") {
    throw InputError(file.string() + ": unknown kind of cloud; give a .pcd, .ply, .las or .xyz file");
  }
  LasCloud las = read_las_file(file, origin);
  return {std::move(las.points), las.in_feet};
}

}  // namespace

CloudPoints read_any_cloud_file(const std::filesystem::path& file, FloatingOrigin* origin) {
  CloudPoints cloud = read_by_extension(file, origin);
  std::erase_if(cloud.points, [](const Vec3f& point) { return !std::isfinite(point.squaredNorm()); });
  return cloud;
}

}  // namespace myotis
