#pragma once

#include "myotis/io/recording/recording.h"

namespace myotis {

/// PCD, PLY or KITTI .bin files in `folder`/scans, `folder`/velodyne or `folder` itself, with times.txt, attitude.csv
/// and, if `with_imu`, imu.csv where these exist.
Recording open_scan_folder(const std::filesystem::path& folder, bool with_imu, Warnings& warnings);

}  // namespace myotis
