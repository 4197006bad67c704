#include "myotis/io/recording/recording.h"

#include <fmt/format.h>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/recording/bag/bag_reader.h"
#include "myotis/io/recording/bag_recording.h"
#include "myotis/io/recording/scan_folder.h"

namespace myotis {

Recording open_recording(const std::filesystem::path& path, const TopicChoice& topics, Warnings& warnings) {
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) {
    throw InputError(fmt::format("{}: there is no such file or folder; correct the path", path.string()));
  }
  if (!bag_files(path).empty() && !std::filesystem::is_directory(entry_in_any_case(path, "scans"), ignored)) {
    return open_bag_recording(path, topics, warnings);
  }
  if (!topics.lidar.empty() || (!topics.imu.empty() && topics.imu != "none")) {
    throw InputError(fmt::format("{}: a folder of scans has no topics; leave the topic flags out", path.string()));
  }
  return open_scan_folder(path, topics.imu.empty(), warnings);
}

}  // namespace myotis
