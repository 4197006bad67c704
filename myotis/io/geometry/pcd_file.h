#pragma once

#include <filesystem>

#include "myotis/io/geometry/point_cloud.h"

namespace myotis {

/// The points in an ascii, binary or binary_compressed PCD file, NaNs included. Throws InputError.
PointCloud read_pcd_file(const std::filesystem::path& file, FloatingOrigin* origin = nullptr);

}  // namespace myotis
