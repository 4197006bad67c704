#include "myotis/io/text_lines.h"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

void append_utf8(std::string& text, char32_t code) {
  static constexpr std::array<unsigned, 4> kLead{0x00, 0xc0, 0xe0, 0xf0};
  const int extra_bytes = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(kLead[extra_bytes] | code >> 6 * extra_bytes);
  for (int i = extra_bytes - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

}  // namespace

TextLines::TextLines(const std::filesystem::path& file, std::uint64_t max_bytes) : file_(file.string()) {
  checked_file_size(file, max_bytes);
  if (bytes_.open(file, std::ios::in | std::ios::binary) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot read " + file_);
  }
  const int first = bytes_.sbumpc();
  const int second = bytes_.sbumpc();
  bytes_.pubseekpos(0);
  // Without a mark, UTF-16 shows by the zero half of its first letter.
  if ((first == 0xff && second == 0xfe) || second == 0) encoding_ = Encoding::kUtf16LittleEndian;
  if ((first == 0xfe && second == 0xff) || first == 0) encoding_ = Encoding::kUtf16BigEndian;
}

int TextLines::next_unit() {
  const int first = bytes_.sbumpc();
  if (encoding_ == Encoding::kUtf8) return first;
  const int second = bytes_.sbumpc();
  if (first == EOF || second == EOF) return EOF;
  return encoding_ == Encoding::kUtf16BigEndian ? first << 8 | second : second << 8 | first;
}

void TextLines::append(int unit) {
  if (unit == 0) throw InputError(where() + ": this is not a text file; save it as UTF-8 text");
  if (line_.size() >= kMaxLineBytes) {
    throw InputError(
        fmt::format("{}: the line is longer than {} MiB; break it into lines", where(), kMaxLineBytes / kMebibyte));
  }
  if (encoding_ == Encoding::kUtf8) return line_.push_back(static_cast<char>(unit));
  const bool first_of_pair = (unit & 0xfc00) == 0xd800;
  append_utf8(line_, first_of_pair ? 0x10000 + ((unit & 0x3ff) << 10 | (next_unit() & 0x3ff)) : unit);
}

std::optional<std::string_view> TextLines::next() {
  int unit = next_unit();
  if (std::exchange(after_return_, false) && unit == '\n') unit = next_unit();
  if (unit == EOF) return std::nullopt;
  ++line_number_;
  for (line_.clear(); unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit()) append(unit);
  after_return_ = unit == '\r';
  // Files that were joined have marks further down too.
  std::string_view line = line_;
  while (line.starts_with(kUtf8Mark)) line.remove_prefix(kUtf8Mark.size());
  return line;
}

std::string TextLines::rest() {
  std::string text;
  while (const std::optional<std::string_view> line = next()) text.append(*line).push_back('\n');
  return text;
}

std::string TextLines::where() const { return fmt::format("{}:{}", file_, line_number_); }

std::string read_text_or_binary_file(const std::filesystem::path& file) {
  std::string bytes = read_file_bytes(file);
  const bool utf16 = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
  const std::size_t line_end = bytes.find_first_of("\r\n");
  const bool bare_returns = line_end != std::string::npos && bytes[line_end] == '\r' && bytes[line_end + 1] != '\n';
  if (utf16 || (bare_returns && bytes.find('\0') == std::string::npos)) return TextLines(file, kMaxFileBytes).rest();
  if (bytes.starts_with(kUtf8Mark)) bytes.erase(0, kUtf8Mark.size());
  return bytes;
}

}  // namespace myotis
