#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace myotis {

static_assert(std::endian::native == std::endian::little);

/// Appends little-endian values. The type of each number decides its size.
class ByteWriter {
 public:
  template <class... Numbers>
  ByteWriter& put(Numbers... values) {
    (bytes_.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
    return *this;
  }

  ByteWriter& raw(std::string_view bytes) {
    bytes_ += bytes;
    return *this;
  }

  /// Bytes after their count.
  ByteWriter& counted(std::string_view bytes) { return put(static_cast<std::uint32_t>(bytes.size())).raw(bytes); }

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

}  // namespace myotis
