#pragma once

#include <filesystem>
#include <vector>

#include "myotis/io/recording/warnings.h"

namespace myotis {

/// Where a folder of scans has its files: as we lay them out, or as KITTI or EuRoC does.
struct FolderLayout {
  /// Throws InputError if there are no scans. Files that look meant for us, and are not found by their name, are told
  /// to `warnings`.
  FolderLayout(const std::filesystem::path& folder, Warnings& warnings);

  /// In order of name.
  std::vector<std::filesystem::path> scans;
  /// Each is empty if there is none.
  std::filesystem::path times;
  std::filesystem::path imu;
  std::filesystem::path attitude;
};

}  // namespace myotis
