#pragma once

#include <filesystem>

#include "myotis/report/run_record.h"

namespace myotis {

/// Writes summary.json, reports.csv, artifacts.csv, report.html and a folder for each UAV, making `folder` if need be.
/// Throws std::system_error, naming the file, if one cannot be written whole; summary.json then does not exist.
void write_run_folder(const RunRecord& run, const std::filesystem::path& folder);

}  // namespace myotis
