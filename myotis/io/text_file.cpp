#include "myotis/io/text_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <sstream>

#include "myotis/core/errors.h"

namespace myotis {
namespace {

void append_utf8(std::string& text, char32_t code) {
  static constexpr std::array<unsigned, 4> kLead{0x00, 0xc0, 0xe0, 0xf0};
  const int extra_bytes = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(kLead[extra_bytes] | code >> 6 * extra_bytes);
  for (int i = extra_bytes - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

std::string utf8_of_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t i) -> char32_t {
    return static_cast<unsigned char>(bytes[i + !big_endian]) << 8 | static_cast<unsigned char>(bytes[i + big_endian]);
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    if ((code & 0xfc00) == 0xd800 && i + 3 < bytes.size()) {
      i += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(i) & 0x3ff));
    }
    append_utf8(text, code);
  }
  return text;
}

std::string with_unix_line_ends(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const bool has_return = text.find('\r') != std::string_view::npos;
    result += take_until(text, '\r');
    if (has_return && !text.starts_with('\n') && !text.starts_with("\r\n")) result += '\n';
  }
  return result;
}

}  // namespace

std::string read_file_bytes(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    throw InputError(fmt::format("{}: this is a folder; name a file", file.string()));
  }
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(fmt::format("{}: cannot be read ({}); correct the path", file.string(),
                                 std::generic_category().message(errno)));
  }
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return std::move(bytes).str();
}

std::string read_text_file(const std::filesystem::path& file) {
  std::string text = read_file_bytes(file);
  if (text.size() >= 2) {  // Without a mark, UTF-16 shows by the zero half of its first letter.
    const bool big_endian = text.starts_with("\xfe\xff") || text[0] == 0;
    if (big_endian || text.starts_with("\xff\xfe") || text[1] == 0) text = utf8_of_utf16(text, big_endian);
  }
  while (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: this is not a text file; save it as UTF-8 text", file.string()));
  }
  return with_unix_line_ends(text);
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + 1));
  return head;
}

std::vector<std::string_view> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(words.back().size()))) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
  }
  return words;
}

std::string_view trimmed(std::string_view text) {
  static constexpr std::array<std::string_view, 5> kSpaces{" ", "\t", "\r", "\n", "\xc2\xa0"};
  for (std::size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return result;
}

std::optional<double> parse_number(std::string_view text) {
  static constexpr std::string_view kTypesetMinus = "\xe2\x88\x92";
  text = trimmed(text);
  const bool typeset_minus = text.starts_with(kTypesetMinus);
  if (typeset_minus || text.starts_with('+')) {
    text.remove_prefix(typeset_minus ? kTypesetMinus.size() : 1);
    if (text.starts_with('-')) return std::nullopt;
  }
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return typeset_minus ? -value : value;
}

std::filesystem::path path_from(const std::filesystem::path& folder, std::string name) {
  std::ranges::replace(name, '\\', '/');
  return folder / name;
}

}  // namespace myotis
