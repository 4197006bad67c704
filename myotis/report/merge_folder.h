#pragma once

#include <filesystem>

#include "myotis/io/replay_record.h"

namespace myotis {

/// A replay's folder for each recording, named by its number from 1, and beside them the map of those that are joined,
/// the graph, a report and a summary.
void write_merge_folder(const MergeRecord& merge, const std::filesystem::path& folder);

}  // namespace myotis
