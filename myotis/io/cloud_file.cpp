#include "myotis/io/cloud_file.h"

#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/text_file.h"

namespace myotis {

std::vector<Vec3f> read_cloud_points(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension != ".pcd" && extension != ".ply") {
    throw InputError(file.string() + ": unknown kind of cloud; give a .pcd or .ply file");
  }
  std::vector<Vec3f> points = (extension == ".pcd" ? read_pcd_file(file) : read_ply_cloud(file)).positions;
  std::erase_if(points, [](const Vec3f& point) { return !std::isfinite(point.squaredNorm()); });
  return points;
}

}  // namespace myotis
