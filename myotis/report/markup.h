#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis::html {

/// The width of every drawing's view box.
inline constexpr double kWidthPx = 1100;

/// Safe as an element's text and as a quoted attribute.
std::string escaped(std::string_view text);
std::string base64(std::span<const std::uint8_t> bytes);

/// Wraps SVG shapes so that hovering over them shows `text`, which is escaped here.
std::string with_tooltip(std::string_view shapes, std::string_view text);
std::string drawing(double height_px, std::string_view shapes);
std::string polyline(std::span<const Vec2> points_px, std::string_view colour);

using Row = std::vector<std::string>;
/// The cells are markup.
std::string table(const Row& headings, const std::vector<Row>& rows);
std::string folded(std::string_view summary, std::string_view content);
/// A legend's entry for a colour.
std::string swatch(std::string_view colour, std::string_view text);

std::string_view colour_of_flight(std::size_t index);
std::string position_text(const Vec3& position);
std::string bytes_text(double bytes);

/// The least of 1, 2 and 5 times a power of ten that is at least `value`, which must be positive.
double round_step(double value);

}  // namespace myotis::html
