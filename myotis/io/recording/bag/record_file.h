#pragma once

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>

#include "myotis/io/input_limits.h"
#include "myotis/io/recording/bag/bag_file.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/decompress.h"

namespace myotis {

/// A file that is read from front to back, in pieces whose lengths come from the file and so cannot be trusted.
class RecordFile {
 public:
  RecordFile(const std::filesystem::path& file, std::size_t start)
      : stream_(file, std::ios::binary), left_(std::filesystem::file_size(file) - start) {
    stream_.seekg(static_cast<std::streamoff>(start));
  }

  std::uint64_t left() const { return left_; }
  /// Whether a read has met the end of the file.
  bool cut_short() const { return cut_short_; }

  /// The next `count` bytes, or as many as there are. Valid until the next call.
  std::string_view read_up_to(std::uint64_t count) {
    cut_short_ |= count > left_;
    count = std::min(count, left_);
    static_assert(kMaxBagRecordBytes == 256 * kMebibyte);
    if (count > kMaxBagRecordBytes) give_up("a record is larger than 256 MiB");
    buffer_.resize(count);
    if (!stream_.read(buffer_.data(), static_cast<std::streamsize>(count))) give_up("the disk gives a read error");
    left_ -= count;
    return buffer_;
  }

  template <class Number>
  Number number() {
    return ByteReader(read_up_to(sizeof(Number))).number<Number>();
  }

  /// Leaves the rest of the file unread, and throws DamagedData.
  [[noreturn]] void give_up(const char* cause) {
    left_ = 0;
    throw DamagedData(cause);
  }

 private:
  std::ifstream stream_;
  std::uint64_t left_;
  bool cut_short_ = false;
  std::string buffer_;
};

/// What ROS 1 bags and MCAP share: records in a row, some of them chunks that hold more records.
class ChunkedBagFile : public BagFile {
 public:
  ChunkedBagFile(const std::filesystem::path& file, std::size_t start) : file_(file, start), chunks_(file) {}

  std::optional<BagMessage> next() final {
    try {
      while (!chunk_.rest().empty() || (!closed_ && file_.left() > 0)) {
        if (auto message = chunk_.rest().empty() ? read_from_file() : read_from_chunk()) return message;
      }
    } catch (const DamagedData&) {
      chunk_ = ByteReader();
      if (!file_.cut_short()) throw;
    }
    if (std::exchange(closed_, true)) return std::nullopt;
    throw DamagedData("it is cut short, as by a power loss");
  }

 protected:
  /// Each reads one record, and gives it if it is a message.
  virtual std::optional<BagMessage> read_from_file() = 0;
  virtual std::optional<BagMessage> read_from_chunk() = 0;

  RecordFile file_;
  Decompressor chunks_;
  /// What is left of the last one unpacked.
  ByteReader chunk_;
  /// The mark has been read that a recorder puts after the last message.
  bool closed_ = false;
};

}  // namespace myotis
