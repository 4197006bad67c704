#pragma once

#include <filesystem>

#include "myotis/io/geometry/point_cloud.h"

namespace myotis {

/// A `.bin` scan: bare floats, from three to eight a point, that begin with x, y, z and intensity. KITTI has four,
/// nuScenes five and Waymo six. The file does not say how many, so that is told from its numbers. Throws InputError.
PointCloud read_float_rows_file(const std::filesystem::path& file);

}  // namespace myotis
