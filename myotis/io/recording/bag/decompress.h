#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace myotis {

/// Unpacks the chunks or messages of one file, within the limits of input_limits.h.
class Decompressor {
 public:
  explicit Decompressor(const std::filesystem::path& file);

  /// Unpacks "bz2", "lz4" or "zstd" data, or copies "none" or "". The result is valid until the next call. Data that is
  /// cut short gives as much as it holds. Throws DamagedData for other methods and for corrupt data, and InputError
  /// beyond a limit.
  std::string_view unpack(std::string_view method, std::string_view packed);

 private:
  std::string file_;
  std::uint64_t bytes_left_;
  std::string unpacked_;
};

}  // namespace myotis
