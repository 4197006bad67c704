#include "myotis/io/cloud_file.h"

#include "myotis/io/geometry/any_cloud_file.h"

namespace myotis {

std::vector<Vec3f> read_cloud_points(const std::filesystem::path& file) {
  return read_any_cloud_file(file, nullptr).points;
}

}  // namespace myotis
