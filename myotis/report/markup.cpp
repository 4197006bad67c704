#include "myotis/report/markup.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace myotis::html {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) == std::string_view::npos) {
      safe += letter;
    } else {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    }
  }
  return safe;
}

std::string base64(std::span<const std::uint8_t> bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(bytes.size() - start, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < count; ++i) bits |= std::uint32_t{bytes[start + i]} << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= count ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string with_tooltip(std::string_view shapes, std::string_view text) {
  return fmt::format("<g><title>{}</title>{}</g>", escaped(text), shapes);
}

std::string drawing(double height_px, std::string_view shapes) {
  return fmt::format("<svg class='wide' viewBox='0 0 {} {:.0f}'>{}</svg>\n", kWidthPx, height_px, shapes);
}

std::string polyline(std::span<const Vec2> points_px, std::string_view colour) {
  std::string points;
  for (const Vec2& point : points_px) {
    if (point.allFinite()) points += fmt::format("{:.1f},{:.1f} ", point.x(), point.y());
  }
  return fmt::format("<polyline stroke='{}' points='{}'/>", colour, points);
}

std::string table(const Row& headings, const std::vector<Row>& rows) {
  std::string text = fmt::format("<div class='table'><table><tr><th>{}</tr>\n", fmt::join(headings, "<th>"));
  for (const Row& row : rows) text += fmt::format("<tr><td>{}</tr>\n", fmt::join(row, "<td>"));
  return text + "</table></div>\n";
}

std::string folded(std::string_view summary, std::string_view content) {
  return fmt::format("<details><summary>{}</summary>{}</details>\n", escaped(summary), content);
}

std::string swatch(std::string_view colour, std::string_view text) {
  return fmt::format("<span class='key'><i style='background:{}'></i>{}</span>", colour, escaped(text));
}

std::string_view colour_of_flight(std::size_t index) {
  static constexpr std::array kColours{"#ffc857", "#6ecbff", "#f79ad3", "#ffffff", "#c3a6ff", "#ff9a5c", "#c9f26b"};
  return kColours[index % kColours.size()];
}

std::string position_text(const Vec3& position) {
  return fmt::format("{:.1f}, {:.1f}, {:.1f}", position.x(), position.y(), position.z());
}

std::string bytes_text(double bytes) {
  if (bytes < 1e3) return fmt::format("{:.0f} B", bytes);
  return bytes < 1e6 ? fmt::format("{:.1f} kB", bytes / 1e3) : fmt::format("{:.2f} MB", bytes / 1e6);
}

double round_step(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= value) return factor * power;
  }
  return 10 * power;
}

}  // namespace myotis::html
