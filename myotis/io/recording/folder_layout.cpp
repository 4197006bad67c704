#include "myotis/io/recording/folder_layout.h"

#include <fmt/format.h>

#include <set>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/recording/numbered_files.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

using FolderPaths = std::vector<std::filesystem::path>;

std::filesystem::path path_in_any_case(std::filesystem::path folder, const std::filesystem::path& inner) {
  for (const std::filesystem::path& part : inner) folder = entry_in_any_case(folder, part.string());
  return folder;
}

FolderPaths scan_files(const std::filesystem::path& folder) {
  for (const std::string_view inner : {"scans", "velodyne", "", "velodyne_points/data", "data"}) {
    const std::filesystem::path place = path_in_any_case(folder, inner);
    FolderPaths files = numbered_files(place, {".pcd", ".ply", ".bin"});
    // KITTI's unsynced drives have text.
    if (files.empty() && inner.starts_with("velodyne_points")) files = numbered_files(place, {".txt"});
    if (!files.empty()) return files;
  }
  throw InputError(
      fmt::format("{}: holds no bag and no scans; put PCD, PLY or KITTI .bin files in its folder scans/, or name a "
                  "pcap file itself",
                  folder.string()));
}

std::filesystem::path first_that_exists(const FolderPaths& folders, std::initializer_list<const char*> names) {
  for (const std::filesystem::path& folder : folders) {
    for (const char* name : names) {
      std::error_code unreadable;
      if (std::filesystem::path file = path_in_any_case(folder, name); exists(file, unreadable)) return file;
    }
  }
  return {};
}

/// What we would read in its place; empty if it does not look meant for us.
std::string_view name_meant_by(const std::filesystem::path& entry) {
  static constexpr std::array kTables{"", ".csv", ".txt", ".tsv", ".dat", ".log", ".xls", ".xlsx"};
  if (std::ranges::count(kTables, lower_case(entry.extension().string())) == 0) return "";
  const std::string stem = lower_case(entry.stem().string());
  // These are KITTI's, beside the one that is read.
  if (stem == "timestamps_start" || stem == "timestamps_end") return "";
  for (std::string_view rest = stem; !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find_first_of("0123456789_-. "));
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    if (word.starts_with("imu") || word == "oxts" || word == "gyro") return "imu.csv";
    if (word.starts_with("time") || word.starts_with("stamp")) return "times.txt";
    if (word.starts_with("orientation") || word.starts_with("attitud")) return "attitude.csv";
  }
  return "";
}

void name_unused_files(const FolderPaths& folders, const FolderPaths& used, Warnings& warnings) {
  std::set<std::filesystem::path> entries;
  std::error_code unreadable;
  for (const std::filesystem::path& folder : folders) {
    for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) entries.insert(entry.path());
  }
  for (const std::filesystem::path& entry : entries) {
    const std::string_view meant = name_meant_by(entry);
    const auto is_or_lies_in_it = [&](const std::filesystem::path& file) {
      return equivalent(file, entry, unreadable) || equivalent(file.parent_path(), entry, unreadable);
    };
    if (meant.empty() || entry.filename().string().starts_with('.') || std::ranges::any_of(used, is_or_lies_in_it))
      continue;
    warnings.add(fmt::format("{}: is not used; if it should be, save it as {} in the recording's folder",
                             entry.filename().string(), meant));
  }
}

}  // namespace

FolderLayout::FolderLayout(const std::filesystem::path& folder, Warnings& warnings) : scans(scan_files(folder)) {
  const std::filesystem::path of_scans = canonical(scans.front().parent_path());
  FolderPaths folders{folder};
  if (of_scans.filename() == "data") folders.push_back(of_scans.parent_path());
  times = first_that_exists(folders, {"times.txt", "timestamps.txt"});
  imu = first_that_exists({folder}, {"imu.csv", "imu0/data.csv", "mav0/imu0/data.csv"});
  attitude = first_that_exists({folder}, {"attitude.csv"});
  folders.push_back(of_scans);
  // One who names the folder scans/ itself may mean the files beside it too.
  if (of_scans.filename() == "scans") folders.push_back(of_scans.parent_path());
  name_unused_files(folders, {times, imu, attitude}, warnings);
}

}  // namespace myotis
