#pragma once

#include <filesystem>
#include <vector>

#include "myotis/io/geometry/floating_origin.h"

namespace myotis {

struct LasCloud {
  /// Without those that are withheld or classed as noise.
  std::vector<Vec3f> points;
  /// As its coordinate system says.
  bool in_feet = false;
};

/// A LAS file of version 1.0 to 1.4. Throws InputError, also for a LAZ file and for longitudes and latitudes.
LasCloud read_las_file(const std::filesystem::path& file, FloatingOrigin* origin = nullptr);

}  // namespace myotis
