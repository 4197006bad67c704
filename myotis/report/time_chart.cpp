#include "myotis/report/time_chart.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/report/markup.h"

namespace myotis::html {
namespace {

constexpr double kAxisStartPx = 150;
constexpr double kAxisEndPx = kWidthPx - 24;

std::string row_title(std::string_view title, double y) {
  return fmt::format("<text class='name' x='14' y='{:.0f}'>{}</text>", y + 4, escaped(title));
}

/// Of the points within each pixel's width only the first, the last and the extremes, so that no peak is lost.
std::vector<Vec2> thinned(const std::vector<Vec2>& points_px) {
  std::vector<Vec2> kept;
  for (auto start = points_px.begin(); start != points_px.end();) {
    const auto end = std::find_if(start, points_px.end(), [&](const Vec2& p) { return p.x() >= start->x() + 1; });
    const auto [low, high] =
        std::minmax_element(start, end, [](const Vec2& a, const Vec2& b) { return a.y() < b.y(); });
    for (auto point = start; point != end; ++point) {
      if (point == start || point == low || point == high || point + 1 == end) kept.push_back(*point);
    }
    start = end;
  }
  return kept;
}

}  // namespace

TimeChart::TimeChart(double duration_s) : duration_s_(std::max(duration_s, 1.0)) {}

double TimeChart::x_of(double time_s) const {
  return std::lerp(kAxisStartPx, kAxisEndPx, std::clamp(time_s / duration_s_, 0.0, 1.0));
}

std::string TimeChart::line_of(const Series& series, double zero_y, double px_per_unit) const {
  std::string lines;
  std::vector<Vec2> stretch;
  for (const Vec2& point : series.points) {
    if (point.allFinite()) stretch.emplace_back(x_of(point.x()), zero_y - px_per_unit * point.y());
    if (stretch.empty() || (point.allFinite() && &point != &series.points.back())) continue;
    lines += polyline(thinned(stretch), series.colour);
    stretch.clear();
  }
  return lines;
}

void TimeChart::add_plot(std::string_view title, const std::vector<Series>& series, double least_top,
                         std::optional<double> limit) {
  constexpr double kPlotPx = 64;
  constexpr double kGapPx = 9;
  double top = least_top;
  for (const Series& line : series) {
    for (const Vec2& point : line.points) {
      if (point.allFinite()) top = std::max(top, point.y());
    }
  }
  const double step = round_step(top / 3);
  const int steps = static_cast<int>(std::ceil(top / step));
  const double px_per_unit = kPlotPx / (steps * step);
  const double zero_y = bottom_px_ + kGapPx + kPlotPx;

  shapes_ += row_title(title, zero_y - kPlotPx / 2);
  const auto rule = [&](std::string_view style, double y) {
    return fmt::format("<path class='{}' d='M{} {:.1f}H{}'/>", style, kAxisStartPx, y, kAxisEndPx);
  };
  for (int i = 0; i <= steps; ++i) {
    const double y = zero_y - i * step * px_per_unit;
    shapes_ += rule("grid", y);
    shapes_ += fmt::format("<text class='end' x='{}' y='{:.0f}'>{:g}</text>", kAxisStartPx - 6, y + 4, i * step);
  }
  if (limit) shapes_ += rule("limit", zero_y - *limit * px_per_unit);
  for (const Series& line : series) shapes_ += line_of(line, zero_y, px_per_unit);
  bottom_px_ = zero_y + kGapPx;
}

void TimeChart::add_bar(std::string_view title, const std::vector<Phase>& phases) {
  constexpr double kBarPx = 14;
  shapes_ += row_title(title, bottom_px_ + kBarPx / 2);
  for (auto phase = phases.begin(); phase != phases.end();) {
    const auto next = std::find_if(phase, phases.end(), [&](const Phase& other) {
      return other.colour != phase->colour || other.text != phase->text;
    });
    const double end_s = next == phases.end() ? duration_s_ : next->start_s;
    if (!phase->colour.empty()) {
      const double x = x_of(phase->start_s);
      shapes_ += with_tooltip(fmt::format("<rect x='{:.1f}' y='{}' width='{:.1f}' height='{}' fill='{}'/>", x,
                                          bottom_px_, x_of(end_s) - x + 0.6, kBarPx, phase->colour),
                              fmt::format("{:.0f} to {:.0f} s: {}", phase->start_s, end_s, phase->text));
    }
    phase = next;
  }
  bottom_px_ += kBarPx + 6;
}

void TimeChart::add_moment(double time_s, std::string_view text) {
  shapes_ += with_tooltip(
      fmt::format("<path class='limit' stroke-width='2' d='M{:.1f} 6V{}'/>", x_of(time_s), bottom_px_), text);
}

std::string TimeChart::draw() const {
  const double step_s = round_step(duration_s_ / 12);
  std::string axis;
  for (int i = 0; i * step_s <= duration_s_; ++i) {
    axis +=
        fmt::format("<path class='grid' d='M{0:.1f} 8V{1}'/><text class='middle' x='{0:.1f}' y='{2}'>{3:g} s</text>",
                    x_of(i * step_s), bottom_px_, bottom_px_ + 13, i * step_s);
  }
  return drawing(bottom_px_ + 24, axis + shapes_);
}

}  // namespace myotis::html
