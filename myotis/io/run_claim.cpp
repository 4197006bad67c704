#include "myotis/io/run_claim.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "myotis/core/errors.h"
#include "myotis/io/output_file.h"

namespace myotis {
namespace {

/// The summary comes first, as it must not outlast the files that it vouches for.
constexpr std::array kFilesOfARun{"summary.json",    "report.html",     "reports.csv",
                                  "artifacts.csv",   "estimate.tum",    "base.sqlite",
                                  "base.sqlite-wal", "base.sqlite-shm", "processes/base/base.sqlite"};
/// Users keep files of these names too, beside a world, so they alone are no sign of a run.
constexpr std::array kMapsOfAReplay{"map.ply", "map.bt"};
constexpr std::array kFilesOfAFlight{"truth.tum", "estimate.tum", "events.csv", "map.ply", "map.bt", "recording.mcap"};

bool is_flight_folder(const std::filesystem::path& folder) {
  std::error_code unreadable;
  return !is_symlink(folder) && exists(folder / "truth.tum", unreadable) && exists(folder / "events.csv", unreadable);
}

}  // namespace

void check_run_folder(const std::filesystem::path& folder, bool force, std::initializer_list<const char*> also) {
  make_run_folder(folder);
  if (exists(folder / "base.sqlite") && exists(folder / "token")) {
    throw InputError(folder.string() + ": holds a real base's data; give another --out");
  }
  const auto refuse_if_there = [&](const char* name) {
    if (force || !exists(folder / name)) return;
    throw InputError(fmt::format("{}: already holds a run ({}); give another --out, or --force to replace it",
                                 folder.string(), name));
  };
  std::ranges::for_each(kFilesOfARun, refuse_if_there);
  std::ranges::for_each(also, refuse_if_there);
}

void claim_run_folder(const std::filesystem::path& folder, bool force) {
  check_run_folder(folder, force);
  if (!force) return;
  if (exists(folder / "estimate.tum")) {
    for (const char* name : kMapsOfAReplay) remove(folder / name);
  }
  for (const char* name : kFilesOfARun) remove(folder / name);
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::filesystem::path& inner = entry.path();
    if (!is_flight_folder(inner)) continue;
    for (const char* name : kFilesOfAFlight) remove(inner / name);
    if (is_empty(inner)) remove(inner);
  }
}

}  // namespace myotis
