#include "myotis/links/radio/team_key.h"

#include <fmt/format.h>
#include <sodium.h>

#include "myotis/core/errors.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

constexpr std::string_view kKeyFileWord = "myotis-team-key";
constexpr std::string_view kKeyFileFormat = "1";

}  // namespace

void make_team_key_file(const std::filesystem::path& file) {
  TeamKey key;
  fill_with_secret_bytes(key);
  write_secret_file(file, fmt::format("{} {} {:02x}\n", kKeyFileWord, kKeyFileFormat, fmt::join(key, "")));
}

TeamKey read_team_key_file(const std::filesystem::path& file) {
  const std::string text = read_text_file(file);
  std::string_view rest = text;
  const std::vector<std::string_view> words = split_words(take_until(rest, '\n'));
  const bool is_key_file = words.size() >= 2 && words[0] == kKeyFileWord;
  if (is_key_file && words[1] != kKeyFileFormat) {
    throw InputError(fmt::format("{}:1: this version reads keys of format 1 only; use a newer Myotis", file.string()));
  }
  TeamKey key{};
  if (!is_key_file || words.size() != 3 || words[2].size() != 2 * key.size() ||
      sodium_hex2bin(key.data(), key.size(), words[2].data(), words[2].size(), nullptr, nullptr, nullptr) != 0) {
    throw InputError(fmt::format("{}:1: not a team key; make one with 'myotis keygen --out FILE'", file.string()));
  }
  return key;
}

}  // namespace myotis
