#pragma once

#include <filesystem>
#include <vector>

#include "myotis/scenario/file_mesh.h"

namespace myotis {

/// The collision shapes of a Gazebo world or model, where its <state> or else its poses put them. What is missing or
/// not understood is left out, with a warning. Throws InputError, also if nothing is left.
FileMesh read_sdf_world(const std::filesystem::path& file, const std::vector<std::filesystem::path>& model_paths);

}  // namespace myotis
