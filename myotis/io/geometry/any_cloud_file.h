#pragma once

#include <filesystem>
#include <vector>

#include "myotis/io/geometry/floating_origin.h"

namespace myotis {

struct CloudPoints {
  /// All are finite.
  std::vector<Vec3f> points;
  /// Only a LAS file tells its unit.
  bool in_feet = false;
};

/// A PCD, PLY, LAS or XYZ file, by its extension. Throws InputError.
CloudPoints read_any_cloud_file(const std::filesystem::path& file, FloatingOrigin* origin);

}  // namespace myotis
