#include "myotis/scenario/firmware_keys.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

/// Names go into a shell script.
bool is_parameter_name(std::string_view word) {
  constexpr std::size_t kLongestName = 16;
  const auto is_letter = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  const auto fits = [&](char letter) { return is_letter(letter) || (letter >= '0' && letter <= '9') || letter == '_'; };
  return word.size() <= kLongestName && is_letter(word.front()) && std::ranges::all_of(word, fits);
}

void read_parameter_file(const std::filesystem::path& file, ProcessSettings& settings) {
  // QGroundControl writes the system, the component, the name, the value and the type.
  constexpr std::size_t kQgcColumns = 5, kQgcName = 2;
  TextLines lines(file, kMaxTextFileBytes);
  while (std::optional<std::string_view> line = lines.next()) {
    std::string text(trimmed(take_until(*line, '#')));
    std::ranges::replace(text, ',', ' ');
    const std::vector<std::string_view> words = split_words(text);
    if (words.empty()) continue;
    const std::size_t name = words.size() == kQgcColumns ? kQgcName : 0;
    const std::optional<double> value = name > 0 || words.size() == 2 ? parse_number(words[name + 1]) : std::nullopt;
    if (!value || !std::isfinite(*value) || !is_parameter_name(words[name])) {
      throw InputError(fmt::format("{}: is no parameter; write NAME,VALUE, as in GUID_TIMEOUT,0.3", lines.where()));
    }
    settings.parameters[std::string(words[name])] = *value;
  }
  if (settings.parameters.empty())
    throw InputError(fmt::format("{}: holds no parameter; save it again", file.string()));
}

}  // namespace

void read_firmware_keys(KeyReader& keys, const std::filesystem::path& folder, ProcessSettings& settings) {
  if (keys.find("firmware") != nullptr) {
    settings.firmware = absolute(read_path_key(keys, "firmware", folder));
    std::error_code unreadable;
    if (!is_regular_file(settings.firmware, unreadable) || access(settings.firmware.c_str(), X_OK) != 0) {
      keys.fail("firmware",
                fmt::format("{} is no program; name PX4's bin/px4 or ArduPilot's bin/arducopter, built for SITL",
                            settings.firmware.string()));
    }
  }
  if (keys.find("parameters") == nullptr) return;
  const std::filesystem::path file = read_path_key(keys, "parameters", folder);
  blame_key(keys, "parameters", [&] { read_parameter_file(file, settings); });
}

}  // namespace myotis
