#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace myotis {

struct NumberType {
  /// 'F' for floating point, 'I' for signed and 'U' for unsigned, as in a PCD header.
  char kind = 'F';
  std::size_t bytes = 4;

  bool valid() const;
};

/// The number in the `type.bytes` bytes from `bytes` on, which need no alignment.
inline double binary_number(const char* bytes, NumberType type, bool big_endian) {
  std::uint64_t bits = 0;
  if (type.bytes == 4 && !big_endian && std::endian::native == std::endian::little) {
    std::memcpy(&bits, bytes, 4);
  } else {
    for (std::size_t i = 0; i < type.bytes; ++i) {
      bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : type.bytes - 1 - i]);
    }
  }
  if (type.kind == 'U') return static_cast<double>(bits);
  if (type.kind == 'I') {
    const std::size_t unused_bits = 64 - 8 * type.bytes;
    return static_cast<double>(static_cast<std::int64_t>(bits << unused_bits) >> unused_bits);
  }
  return type.bytes == 8 ? std::bit_cast<double>(bits) : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
}

/// The numbers in the body of a PLY or PCD file, one after another.
class NumberStream {
 public:
  enum class Encoding { kText, kLittleEndian, kBigEndian };

  /// The numbers start at `body`, a part of `bytes`, which must outlive the stream. `file` is for messages.
  NumberStream(std::string_view bytes, std::string_view body, Encoding encoding, std::string file)
      : bytes_(bytes), rest_(body), encoding_(encoding), file_(std::move(file)) {}

  /// Throws InputError at the body's end, and at a word that is no number.
  double next(NumberType type);
  /// Throws InputError if text is left over, as a column that the header lacks has then shifted all numbers.
  void finish();

 private:
  std::string_view take(std::size_t bytes);
  std::string_view take_word();
  std::string where() const;

  std::string_view bytes_;
  std::string_view rest_;
  Encoding encoding_;
  std::string file_;
};

/// A count in a file's header. Throws InputError, starting with `where`, unless `word` is a whole number of at
/// most kMaxGeometryItems.
std::size_t parse_header_count(std::string_view word, std::string_view where);

/// Takes a line off `rest`, which is a part of `bytes`. Throws InputError if the header grows too long.
std::string_view take_header_line(std::string_view bytes, std::string_view& rest, std::string_view file);

}  // namespace myotis
