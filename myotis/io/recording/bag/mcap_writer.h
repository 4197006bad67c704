#pragma once

#include <filesystem>
#include <fstream>
#include <map>

#include "myotis/core/time.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/io/recording/bag/mcap_op.h"

namespace myotis {

/// Writes an MCAP file in the ROS 2 profile, in zstd chunks with a full index. Failures throw std::system_error.
class McapWriter {
 public:
  struct Channel {
    std::string topic;
    /// As in "sensor_msgs/Imu".
    std::string type;
    /// A late subscriber still gets the last message.
    bool latched = false;
  };

  explicit McapWriter(std::filesystem::path file);

  /// `cdr` is a message of the channel's type, for which message_definition() must have a text.
  void write(const Channel& channel, Time log_time, std::string_view cdr);
  /// Without this the file has no index, and lacks its last chunk.
  void close();

 private:
  struct TimeSpan {
    std::uint64_t first = UINT64_MAX;
    std::uint64_t last = 0;
  };

  std::uint16_t id_of(const Channel& channel);
  void flush_chunk();
  void emit(std::string_view bytes);
  std::string statistics() const;

  std::filesystem::path file_;
  std::ofstream stream_;
  std::uint64_t size_ = 0;
  std::map<std::string, std::uint16_t> channel_ids_;
  std::map<std::uint16_t, std::uint64_t> message_counts_;
  TimeSpan times_;
  /// Records for the summary.
  ByteWriter schemas_;
  ByteWriter channels_;
  ByteWriter chunk_indexes_;
  std::uint32_t chunk_count_ = 0;

  ByteWriter chunk_;
  TimeSpan chunk_times_;
  std::map<std::uint16_t, ByteWriter> message_indexes_;
};

}  // namespace myotis
