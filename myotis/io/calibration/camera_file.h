#pragma once

#include <filesystem>
#include <string>

#include "myotis/core/camera.h"

// ROS's camera YAML, in which the first pixel covers -0.5..0.5.
namespace myotis {

std::string camera_file_text(const Camera& camera, const std::string& name);

/// All of a Camera but its pose, for unrectified images. Throws InputError.
Camera read_camera_file(const std::filesystem::path& file);

}  // namespace myotis
