#pragma once

#include <filesystem>

#include "myotis/io/replay_record.h"

namespace myotis {

/// Writes estimate.tum, map.ply, map.bt, report.html and, last, summary.json. Throws std::system_error, naming the
/// file.
void write_replay_folder(const ReplayRecord& replay, const std::filesystem::path& folder);

/// Of the files that it may write, those that no other kind of run has.
std::vector<std::string> replay_file_names();

}  // namespace myotis
