#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace myotis {

static_assert(std::endian::native == std::endian::little);

/// A part of a recording cannot be read. The rest of it may still serve.
class DamagedData : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Takes little-endian values off the front of some bytes. Throws DamagedData rather than read past their end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes = {}) : rest_(bytes) {}

  std::string_view rest() const { return rest_; }

  std::string_view take(std::uint64_t count) {
    if (count > rest_.size()) throw DamagedData("a length reaches past the end of its record");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <class Number>
  Number number() {
    Number value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

  /// Bytes that follow their count.
  std::string_view counted() { return take(number<std::uint32_t>()); }

 private:
  std::string_view rest_;
};

/// The little-endian value that starts `offset` into `bytes`. Throws DamagedData.
template <class Number>
Number number_at(std::string_view bytes, std::uint64_t offset) {
  ByteReader reader(bytes);
  reader.take(offset);
  return reader.number<Number>();
}

}  // namespace myotis
