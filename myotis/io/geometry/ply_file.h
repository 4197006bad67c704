#pragma once

#include <filesystem>

#include "myotis/core/mesh.h"
#include "myotis/io/geometry/point_cloud.h"

namespace myotis {

/// The vertices of a text or binary PLY file, and its faces, if any, as triangles. Throws InputError.
Mesh read_ply_file(const std::filesystem::path& file, FloatingOrigin* origin = nullptr);
/// Its vertices, with their intensities and times.
PointCloud read_ply_cloud(const std::filesystem::path& file, FloatingOrigin* origin = nullptr);

}  // namespace myotis
