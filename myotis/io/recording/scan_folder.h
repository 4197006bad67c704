#pragma once

#include "myotis/io/recording/recording.h"

namespace myotis {

/// PCD, PLY or .bin files with their times, an attitude and, if `with_imu`, an IMU, where FolderLayout finds these.
Recording open_scan_folder(const std::filesystem::path& folder, bool with_imu, Warnings& warnings);

}  // namespace myotis
