#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace myotis {

struct NumberType {
  /// 'F' for floating point, 'I' for signed and 'U' for unsigned, as in a PCD header.
  char kind = 'F';
  std::size_t bytes = 4;

  bool valid() const;
};

/// The numbers in the body of a PLY or PCD file, one after another.
class NumberStream {
 public:
  enum class Encoding { kText, kLittleEndian, kBigEndian };

  /// `body` must outlive the stream. `file` is for messages.
  NumberStream(std::string_view body, Encoding encoding, std::string file)
      : rest_(body), encoding_(encoding), file_(std::move(file)) {}

  /// Throws InputError at the body's end, and at a word that is no number.
  double next(NumberType type);

 private:
  std::string_view take(std::size_t bytes);

  std::string_view rest_;
  Encoding encoding_;
  std::string file_;
};

/// A count in a file's header. Throws InputError, starting with `where`, unless `word` is a whole number.
std::size_t parse_header_count(std::string_view word, std::string_view where);

}  // namespace myotis
