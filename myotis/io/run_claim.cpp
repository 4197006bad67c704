#include "myotis/io/run_claim.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "myotis/core/errors.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

/// The summary comes first, as it must not outlast the files that it vouches for.
constexpr std::array kFilesOfARun{"summary.json", "report.html", "reports.csv",     "artifacts.csv",
                                  "estimate.tum", "base.sqlite", "base.sqlite-wal", "base.sqlite-shm"};
/// Users keep files of these names too, beside a world or a recording, so they alone are no sign of a run.
constexpr std::array kFilesBesideARun{"map.ply", "map.bt"};
constexpr std::array kFilesOfAFlight{"truth.tum", "estimate.tum", "events.csv", "map.ply", "map.bt", "recording.mcap"};

bool is_flight_folder(const std::filesystem::path& folder) {
  std::error_code unreadable;
  return !is_symlink(folder) && exists(folder / "truth.tum", unreadable) && exists(folder / "events.csv", unreadable);
}

}  // namespace

void claim_run_folder(const std::filesystem::path& folder, bool force) {
  make_run_folder(folder);
  const auto found = std::ranges::find_if(kFilesOfARun, [&](const char* name) { return exists(folder / name); });
  if (found == kFilesOfARun.end()) return;
  if (!force) {
    throw InputError(fmt::format("{}: already holds a run ({}); give another --out, or --force to replace it",
                                 folder.string(), *found));
  }
  for (const char* name : kFilesOfARun) remove(folder / name);
  for (const char* name : kFilesBesideARun) remove(folder / name);
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& inner = entry.path();
    if (!is_flight_folder(inner)) continue;
    for (const char* name : kFilesOfAFlight) remove(inner / name);
    if (is_empty(inner)) remove(inner);
  }
}

}  // namespace myotis
