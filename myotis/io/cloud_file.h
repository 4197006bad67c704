#pragma once

#include <filesystem>
#include <vector>

#include "myotis/core/vectors.h"

namespace myotis {

/// The finite points of a PCD, LAS or XYZ file, or the vertices of a PLY file. Throws InputError.
std::vector<Vec3f> read_cloud_points(const std::filesystem::path& file);

}  // namespace myotis
