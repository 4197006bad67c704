#pragma once

#include <filesystem>
#include <string_view>

namespace myotis {

/// Writes `bytes` to `path`, making its folder if need be. The file appears whole or not at all: a failure throws
/// std::system_error, naming it.
void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace myotis
