#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "myotis/core/geometry.h"

namespace myotis {

/// The two frames of a pose T_parent_child. A file names them, so that it cannot be taken for another pose.
struct PoseFrames {
  std::string_view parent;
  std::string_view child;
};

inline constexpr PoseFrames kWorldBodyFrames{"world", "body"};
inline constexpr PoseFrames kBodyLidarFrames{"body", "lidar"};
inline constexpr PoseFrames kLidarCameraFrames{"lidar", "camera"};

std::string pose_file_text(const Pose& T_parent_child, const PoseFrames& frames);

/// Throws InputError, also if the file holds a pose between other frames.
Pose read_pose_file(const std::filesystem::path& file, const PoseFrames& frames);

}  // namespace myotis
