#include "myotis/io/geometry/number_stream.h"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {

bool NumberType::valid() const {
  return std::has_single_bit(bytes) && bytes <= 8 && (kind == 'I' || kind == 'U' || (kind == 'F' && bytes >= 4));
}

std::string_view NumberStream::take(std::size_t bytes) {
  if (bytes == 0 || bytes > rest_.size()) {
    throw InputError(fmt::format("{}: holds less data than its header says; copy or export it again", file_));
  }
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  return taken;
}

double NumberStream::next(NumberType type) {
  if (encoding_ == Encoding::kText) {
    static constexpr std::string_view kBlanks = " \t\r\n";
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kBlanks), rest_.size()));
    const std::string_view word = take(std::min(rest_.find_first_of(kBlanks), rest_.size()));
    if (const std::optional<double> value = parse_number(word)) return *value;
    throw InputError(fmt::format("{}: '{:.30}' is not a number; export the file again", file_, word));
  }
  return binary_number(take(type.bytes).data(), type, encoding_ == Encoding::kBigEndian);
}

std::size_t parse_header_count(std::string_view word, std::string_view where) {
  const double count = parse_number(word).value_or(-1);
  if (!(count >= 0 && count < 0x1p32) || count != std::floor(count)) {
    throw InputError(fmt::format("{}: '{:.30}' is not a count; export the file again", where, word));
  }
  return static_cast<std::size_t>(count);
}

}  // namespace myotis
