#include "myotis/io/geometry/number_stream.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/table_cells.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

[[noreturn]] void refuse_short_body(const std::string& file) {
  throw InputError(file + ": holds less data than its header says; copy or export it again");
}

}  // namespace

bool NumberType::valid() const {
  return std::has_single_bit(bytes) && bytes <= 8 && (kind == 'I' || kind == 'U' || (kind == 'F' && bytes >= 4));
}

std::string_view NumberStream::take(std::size_t bytes) {
  if (bytes > rest_.size()) refuse_short_body(file_);
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  return taken;
}

std::string_view NumberStream::take_word() {
  static constexpr std::string_view kBlanks(" \t\r\n\0", 5);
  rest_.remove_prefix(std::min(rest_.find_first_not_of(kBlanks), rest_.size()));
  return rest_.empty() ? rest_ : take(std::min(rest_.find_first_of(kBlanks), rest_.size()));
}

std::string NumberStream::where() const {
  return fmt::format("{}:{}", file_, std::count(bytes_.begin(), bytes_.end() - rest_.size(), '\n') + 1);
}

double NumberStream::next(NumberType type) {
  if (encoding_ != Encoding::kText) {
    return binary_number(take(type.bytes).data(), type, encoding_ == Encoding::kBigEndian);
  }
  const std::string_view word = take_word();
  if (word.empty()) refuse_short_body(file_);
  if (const std::optional<double> value = parse_with_either_mark(word)) return *value;
  throw InputError(fmt::format("{}: '{:.30}' is not a number; export the file again", where(), word));
}

void NumberStream::finish() {
  if (encoding_ != Encoding::kText || !parse_with_either_mark(take_word())) return;
  throw InputError(where() + ": holds more numbers than its header says; correct the header's counts and fields");
}

std::size_t parse_header_count(std::string_view word, std::string_view where) {
  const double count = parse_number(word).value_or(-1);
  if (!(count >= 0) || count != std::floor(count)) {
    throw InputError(fmt::format("{}: '{:.30}' is not a count; export the file again", where, word));
  }
  if (count > kMaxGeometryItems) {
    throw InputError(fmt::format("{}: a count of {:.30} is over the limit of {}; thin the cloud or the mesh", where,
                                 word, kMaxGeometryItems));
  }
  return static_cast<std::size_t>(count);
}

std::string_view take_header_line(std::string_view bytes, std::string_view& rest, std::string_view file) {
  const std::string_view line = take_until(rest, '\n');
  if (bytes.size() - rest.size() <= kMaxLineBytes) return line;
  throw InputError(fmt::format("{}: the header has no end within {} MiB; copy or export the file again", file,
                               kMaxLineBytes / kMebibyte));
}

}  // namespace myotis
