#pragma once

#include <vector>

#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/decompress.h"
#include "myotis/io/recording/warnings.h"

namespace myotis {

/// The files of the bag at `path`, which is one of them, their folder or its metadata.yaml. Empty for a folder without.
std::vector<std::filesystem::path> bag_files(const std::filesystem::path& path);

/// The messages of ROS 1 bags, and MCAP, ROS 2 SQLite and pcap files, one file after another, holding one chunk at a
/// time.
class BagReader {
 public:
  /// Leaves out all other topics if `only_topic` is not empty. Damage is passed over, and told to `warnings`.
  BagReader(std::vector<std::filesystem::path> files, std::string only_topic, Warnings& warnings)
      : files_(std::move(files)), only_topic_(std::move(only_topic)), warnings_(warnings) {}

  /// Throws InputError at a file that is no bag.
  std::optional<BagMessage> next();

 private:
  std::optional<BagMessage> next_of_any_topic();

  std::vector<std::filesystem::path> files_;
  std::string only_topic_;
  Warnings& warnings_;
  std::size_t files_opened_ = 0;
  std::unique_ptr<BagFile> file_;
  /// ROS 2 can compress each message on its own.
  std::optional<Decompressor> messages_;
};

}  // namespace myotis
