#include "myotis/io/recording/bag/bag_reader.h"

#include <fmt/format.h>

#include <fstream>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/numbered_files.h"

namespace myotis {
namespace {

std::unique_ptr<BagFile> open_bag_file(const std::filesystem::path& file, const std::string& only_topic) {
  checked_file_size(file);
  std::ifstream stream(file, std::ios::binary);
  std::string start(16, 0);
  start.resize(stream.read(start.data(), std::ssize(start)).gcount());
  if (start.empty()) throw DamagedData("it is empty");
  if (start.starts_with(kRos1BagMagic)) return open_ros1_bag(file);
  if (start.starts_with(kMcapMagic)) return open_mcap(file);
  if (start.starts_with("SQLite format 3")) return open_sqlite_bag(file, only_topic);
  if (is_capture_magic(start)) return open_udp_capture(file);
  if (start.starts_with(kZstdMagic)) {
    throw InputError(fmt::format("{}: the whole file is compressed; unpack it with zstd -d --rm", file.string()));
  }
  throw InputError(fmt::format(
      "{}: this is no ROS 1 bag (version 2.0), MCAP, ROS 2 SQLite or pcap file; give one, or a folder of scans",
      file.string()));
}

}  // namespace

std::vector<std::filesystem::path> bag_files(const std::filesystem::path& path) {
  if (path.filename() == "metadata.yaml") return bag_files(path.parent_path() / ".");
  if (!std::filesystem::is_directory(path)) return {path};
  const auto files = numbered_files(path, {".bag", ".active", ".mcap", ".db3"});
  return files.empty() ? numbered_files(path, {".zstd"}) : files;
}

std::optional<BagMessage> BagReader::next_of_any_topic() {
  while (file_ || files_opened_ < files_.size()) {
    if (!file_) {
      const std::filesystem::path& path = files_[files_opened_++];
      file_ = open_bag_file(path, only_topic_);
      messages_.emplace(path);
    }
    if (auto message = file_->next()) return message;
    file_.reset();
  }
  return std::nullopt;
}

std::optional<BagMessage> BagReader::next() {
  while (true) {
    try {
      std::optional<BagMessage> message = next_of_any_topic();
      if (message && !only_topic_.empty() && message->topic->name != only_topic_) continue;
      if (message && message->topic->encoding == "cdr" && message->data.starts_with(kZstdMagic)) {
        message->data = messages_->unpack("zstd", message->data);
      }
      return message;
    } catch (const DamagedData& damage) {
      warnings_.add(
          fmt::format("{}: {}; using what can be read", files_[files_opened_ - 1].filename().string(), damage.what()));
    }
  }
}

}  // namespace myotis
