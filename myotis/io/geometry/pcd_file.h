#pragma once

#include <filesystem>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// The positions in an ascii, binary or binary_compressed PCD file, NaNs included. Throws InputError.
std::vector<Vec3f> read_pcd_file(const std::filesystem::path& file);

}  // namespace myotis
