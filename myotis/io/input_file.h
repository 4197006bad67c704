#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace myotis {

/// The size of a file that is about to be opened. Throws InputError if it cannot be read, is larger than `max_bytes`,
/// or is no ordinary file: a pipe could block for ever, and a device may have no end.
std::uint64_t checked_file_size(const std::filesystem::path& file, std::uint64_t max_bytes = UINT64_MAX);

/// `folder`/`name`, or if there is none, the entry of `folder` that differs from it in letter case alone.
std::filesystem::path entry_in_any_case(const std::filesystem::path& folder, std::string_view name);

}  // namespace myotis
