#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace myotis {

/// The files in `folder` with one of `extensions` (".pcd", in any letter case), hidden ones left out. They are in order
/// of name, with numbers compared by value: 1, 2, 10, and 7.25 before 7.5. Empty if there is no such folder.
std::vector<std::filesystem::path> numbered_files(const std::filesystem::path& folder,
                                                  const std::vector<std::string_view>& extensions);

}  // namespace myotis
