#include "myotis/io/run_claim.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "myotis/core/errors.h"
#include "myotis/io/briefing_files.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

/// The summary comes first, as it must not outlast the files that it vouches for.
constexpr std::array kFilesOfARun{"summary.json",    "report.html",     "reports.csv",
                                  "artifacts.csv",   "estimate.tum",    "base.sqlite",
                                  "base.sqlite-wal", "base.sqlite-shm", "processes/base/base.sqlite"};
/// Users keep files of these names too, beside a world, so they alone are no sign of a run.
constexpr std::array kMapsOfAReplay{"map.ply", "map.bt", "corrected.tum", "closures.csv", "graph.g2o"};
constexpr std::array kFilesOfAFlight{"truth.tum", "estimate.tum",   "events.csv",    "map.ply",
                                     "map.bt",    "recording.mcap", "corrected.tum", "closures.csv"};

bool is_flight_folder(const std::filesystem::path& folder) {
  std::error_code unreadable;
  return !is_symlink(folder) && exists(folder / "truth.tum", unreadable) && exists(folder / "events.csv", unreadable);
}

/// Nothing is removed unless all can be.
void remove_earlier_run(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  files.reserve(kFilesOfARun.size());
  for (const char* name : kFilesOfARun) files.push_back(folder / name);
  if (exists(folder / "estimate.tum")) {
    for (const char* name : kMapsOfAReplay) files.push_back(folder / name);
  }
  std::ranges::copy(files_of_briefing(folder / "briefing"), std::back_inserter(files));
  std::vector<std::filesystem::path> flights;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (!is_flight_folder(entry.path())) continue;
    flights.push_back(entry.path());
    for (const char* name : kFilesOfAFlight) files.push_back(entry.path() / name);
  }
  std::ranges::for_each(files, InputGuard::check);
  for (const std::filesystem::path& file : files) remove(file);
  for (const std::filesystem::path& flight : flights) {
    if (is_empty(flight)) remove(flight);
  }
}

}  // namespace

FileLock check_run_folder(const std::filesystem::path& folder, bool force, const std::vector<std::string>& also) {
  make_run_folder(folder);
  FileLock lock(folder, folder.string() + ": another run is writing here; wait for it, or give another --out");
  if (exists(folder / "base.sqlite") && exists(folder / "token")) {
    throw InputError(folder.string() + ": holds a real base's data; give another --out");
  }
  std::vector<std::string> names(kFilesOfARun.begin(), kFilesOfARun.end());
  names.insert(names.end(), also.begin(), also.end());
  for (const std::string& name : names) InputGuard::check(folder / name);
  for (const std::string& name : names) {
    if (force || !exists(folder / name)) continue;
    throw InputError(fmt::format("{}: already holds a run ({}); give another --out, or --force to replace it",
                                 folder.string(), name));
  }
  return lock;
}

FileLock claim_run_folder(const std::filesystem::path& folder, bool force, const std::vector<std::string>& uav_names) {
  FileLock lock = check_run_folder(folder, force);
  for (const std::string& uav : uav_names) {
    for (const char* name : kFilesOfAFlight) InputGuard::check(folder / uav / name);
  }
  std::ranges::for_each(files_of_briefing(folder / "briefing"), InputGuard::check);
  if (force) remove_earlier_run(folder);
  return lock;
}

}  // namespace myotis
