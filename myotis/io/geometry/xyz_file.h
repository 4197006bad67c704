#pragma once

#include <filesystem>
#include <vector>

#include "myotis/io/geometry/floating_origin.h"

namespace myotis {

/// A text file with a point on each line, NaNs included. Its first three columns are x, y and z, unless a header names
/// them or easting, northing and elevation. Throws InputError.
std::vector<Vec3f> read_xyz_file(const std::filesystem::path& file, FloatingOrigin* origin = nullptr);

}  // namespace myotis
