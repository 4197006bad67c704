#pragma once

#include <filesystem>
#include <string_view>

namespace myotis {

/// Throws InputError unless `folder` can be made and written to. Call it first, so that no long run is lost to a typo.
void make_run_folder(const std::filesystem::path& folder);

/// Writes `bytes` to `path`, making its folder if need be. The file appears whole or not at all: a failure throws
/// std::system_error, naming it. Throws InputError for a file that an InputGuard has noted.
void write_whole_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace myotis
