#include "myotis/io/text_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>

#include "myotis/core/errors.h"
#include "myotis/io/input_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_lines.h"

namespace myotis {

std::string read_file_bytes(const std::filesystem::path& file) {
  std::string bytes(checked_file_size(file, kMaxFileBytes), 0);
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw InputError(fmt::format("{}: cannot be read to its end; check the disk, or copy it again", file.string()));
  }
  return bytes;
}

std::string read_text_file(const std::filesystem::path& file) { return TextLines(file, kMaxTextFileBytes).rest(); }

bool ends_within_a_line(const std::filesystem::path& file) {
  // In UTF-16 a zero follows the line end.
  const int last = std::ifstream(file, std::ios::binary).seekg(-1, std::ios::end).get();
  return last != '\n' && last != '\r' && last != 0;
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
