#pragma once

#include <filesystem>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// The occupied leaves of an OctoMap .bt file. Throws InputError.
std::vector<Box> read_octomap_cubes(const std::filesystem::path& file);

}  // namespace myotis
