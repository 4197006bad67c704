#include "myotis/io/csv_text.h"

#include <fmt/format.h>

namespace myotis {

std::string quoted_for_csv(std::string_view text) {
  if (text.find_first_of(",\"\r\n") == std::string_view::npos) return std::string(text);
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string inert_for_csv(std::string_view text) {
  const bool like_a_formula = text.find_first_of("=+-@\t\r") == 0;
  return quoted_for_csv((like_a_formula ? "'" : "") + std::string(text));
}

std::string time_kind_position_csv(Time time, std::string_view kind, const Vec3& position) {
  return fmt::format("{:.3f},{},{:.3f},{:.3f},{:.3f}", seconds(time), kind, position.x(), position.y(), position.z());
}

}  // namespace myotis
