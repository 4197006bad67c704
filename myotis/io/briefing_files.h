#pragma once

#include <filesystem>
#include <vector>

namespace myotis {

/// Those that a briefing has written into `folder`, with its page first. A user's own files are not among them.
std::vector<std::filesystem::path> files_of_briefing(const std::filesystem::path& folder);

}  // namespace myotis
