#include "myotis/io/recording/scan_folder.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/float_rows_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/geometry/xyz_file.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/recording/folder_layout.h"
#include "myotis/io/recording/logged_time.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

PointCloud read_logged_cloud(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".pcd") return read_pcd_file(file);
  if (extension == ".txt") return {read_xyz_file(file)};
  return extension == ".ply" ? read_ply_cloud(file) : read_float_rows_file(file);
}

/// The last scan has none if its line is cut short.
std::vector<Time> listed_times(const std::filesystem::path& file, std::size_t scans, Warnings& warnings) {
  std::vector<Time> times = read_times_file(file);
  if (times.size() != scans) {
    throw InputError(
        fmt::format("{}: {} times for {} scans; give one line a scan", file.string(), times.size(), scans));
  }
  if (scans > 1 && times.back() <= times[scans - 2] && ends_within_a_line(file)) {
    warnings.add(file.string() + ": the last line is cut short, so its scan is left out");
    times.pop_back();
  }
  return times;
}

std::vector<Time> scan_times(const std::filesystem::path& folder, const FolderLayout& layout, bool needed,
                             Warnings& warnings) {
  const std::size_t scans = layout.scans.size();
  if (!layout.times.empty()) return listed_times(layout.times, scans, warnings);
  if (std::vector<Time> times = times_in_names(layout.scans); !times.empty()) return times;
  if (needed) {
    throw InputError(
        fmt::format("{}: is missing, so imu.csv or attitude.csv cannot be matched to the scans; give one time a scan",
                    (folder / "times.txt").string()));
  }
  warnings.add("there is no times.txt; the scans are taken to be 0.1 s apart");
  std::vector<Time> times(scans);
  for (std::size_t i = 0; i < scans; ++i) times[i] = Time(i * std::chrono::milliseconds(100));
  return times;
}

}  // namespace

Recording open_scan_folder(const std::filesystem::path& folder, bool with_imu, Warnings& warnings) {
  const FolderLayout layout(folder, warnings);
  std::ranges::for_each(layout.scans, InputGuard::note);
  Recording recording;
  if (with_imu && !layout.imu.empty()) recording.imu = open_imu_csv(layout.imu, warnings);
  if (!layout.attitude.empty()) recording.attitude = open_attitude_csv(layout.attitude, warnings);
  const std::vector<Time> times = scan_times(folder, layout, recording.imu || recording.attitude, warnings);
  const auto read = [files = layout.scans, times, &warnings,
                     next = std::size_t{0}]() mutable -> std::optional<LoggedCloud> {
    while (next < times.size()) {
      const std::size_t index = next++;
      try {
        return LoggedCloud{times[index], times[index], read_logged_cloud(files[index])};
      } catch (const InputError& error) {
        warnings.add(fmt::format("{} (this scan is left out)", error.what()));
      }
    }
    return std::nullopt;
  };
  recording.clouds = {"scans", layout.scans.size(), [read]() -> Stream<LoggedCloud> { return read; }};
  return recording;
}

}  // namespace myotis
