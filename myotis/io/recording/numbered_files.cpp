#include "myotis/io/recording/numbered_files.h"

#include <algorithm>
#include <map>
#include <string>

#include "myotis/io/text_file.h"

namespace myotis {
namespace {

/// Pads each whole number with zeros. The digits after a decimal point already sort as text.
std::string with_padded_numbers(std::string_view name) {
  constexpr std::size_t kDigits = 24;
  constexpr std::string_view kDigitLetters = "0123456789";
  std::string key;
  while (!name.empty()) {
    const std::size_t digits = std::min(name.find_first_not_of(kDigitLetters), name.size());
    const bool fraction = key.size() > 1 && key.back() == '.' && kDigitLetters.find(key.end()[-2]) != std::string::npos;
    if (digits > 0 && digits < kDigits && !fraction) key.append(kDigits - digits, '0');
    key += name.substr(0, std::max<std::size_t>(digits, 1));
    name.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return key;
}

}  // namespace

std::vector<std::filesystem::path> numbered_files(const std::filesystem::path& folder,
                                                  const std::vector<std::string_view>& extensions) {
  std::map<std::pair<std::string, std::string>, std::filesystem::path> by_key;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::filesystem::path& file = entry.path();
    if (file.filename().string().starts_with('.') || !entry.is_regular_file(ignored)) continue;
    if (std::ranges::count(extensions, lower_case(file.extension().string())) == 0) continue;
    by_key[{with_padded_numbers(file.stem().string()), file.filename().string()}] = file;
  }
  std::vector<std::filesystem::path> files;
  files.reserve(by_key.size());
  for (const auto& [key, file] : by_key) files.push_back(file);
  return files;
}

}  // namespace myotis
