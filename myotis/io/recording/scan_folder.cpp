#include "myotis/io/recording/scan_folder.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/geometry/float_rows_file.h"
#include "myotis/io/geometry/pcd_file.h"
#include "myotis/io/geometry/ply_file.h"
#include "myotis/io/input_file.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/recording/numbered_files.h"
#include "myotis/io/recording/time_series_files.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

PointCloud read_logged_cloud(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".pcd") return read_pcd_file(file);
  return extension == ".ply" ? read_ply_cloud(file) : read_float_rows_file(file);
}

std::vector<std::filesystem::path> scan_files(const std::filesystem::path& folder) {
  for (const std::filesystem::path& place :
       {entry_in_any_case(folder, "scans"), entry_in_any_case(folder, "velodyne"), folder}) {
    std::vector<std::filesystem::path> files = numbered_files(place, {".pcd", ".ply", ".bin"});
    if (!files.empty()) return files;
  }
  throw InputError(fmt::format("{}: holds no bag and no scans; put PCD, PLY or KITTI .bin files in its folder scans/",
                               folder.string()));
}

std::vector<Time> scan_times(const std::filesystem::path& folder, std::size_t scans, bool needed, Warnings& warnings) {
  const std::filesystem::path file = entry_in_any_case(folder, "times.txt");
  if (std::filesystem::exists(file)) {
    std::vector<Time> times = read_times_file(file);
    if (times.size() == scans) return times;
    throw InputError(
        fmt::format("{}: {} times for {} scans; give one line a scan", file.string(), times.size(), scans));
  }
  if (needed) {
    throw InputError(
        fmt::format("{}: is missing, so imu.csv or attitude.csv cannot be matched to the scans; give one "
                    "time a scan",
                    file.string()));
  }
  warnings.add("there is no times.txt; the scans are taken to be 0.1 s apart");
  std::vector<Time> times(scans);
  for (std::size_t i = 0; i < scans; ++i) times[i] = Time(i * std::chrono::milliseconds(100));
  return times;
}

}  // namespace

Recording open_scan_folder(const std::filesystem::path& folder, bool with_imu, Warnings& warnings) {
  const std::vector<std::filesystem::path> files = scan_files(folder);
  std::ranges::for_each(files, InputGuard::note);
  Recording recording;
  const std::filesystem::path imu = entry_in_any_case(folder, "imu.csv");
  const std::filesystem::path attitude = entry_in_any_case(folder, "attitude.csv");
  if (with_imu && exists(imu)) recording.imu = open_imu_csv(imu);
  if (exists(attitude)) recording.attitude = open_attitude_csv(attitude);
  const std::vector<Time> times = scan_times(folder, files.size(), recording.imu || recording.attitude, warnings);
  const auto read = [files, times, &warnings, next = std::size_t{0}]() mutable -> std::optional<LoggedCloud> {
    while (next < files.size()) {
      const std::size_t index = next++;
      try {
        return LoggedCloud{times[index], times[index], read_logged_cloud(files[index])};
      } catch (const InputError& error) {
        warnings.add(fmt::format("{} (this scan is left out)", error.what()));
      }
    }
    return std::nullopt;
  };
  recording.clouds = {"scans", files.size(), [read]() -> Stream<LoggedCloud> { return read; }};
  return recording;
}

}  // namespace myotis
