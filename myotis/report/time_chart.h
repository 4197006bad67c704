#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis::html {

/// Plots and bars, stacked over one axis of mission time. All text given to it is escaped.
class TimeChart {
 public:
  struct Series {
    std::string_view colour;
    /// Time in seconds and a value of 0 or more, in order of time. A value of NaN breaks the line.
    std::vector<Vec2> points;
  };

  /// Lasts until the next phase of its bar.
  struct Phase {
    double start_s = 0;
    /// Empty for a gap in the bar.
    std::string_view colour;
    std::string text;
  };

  explicit TimeChart(double duration_s);

  /// The scale reaches at least `least_top`. `limit` is drawn as a dashed line.
  void add_plot(std::string_view title, const std::vector<Series>& series, double least_top,
                std::optional<double> limit = std::nullopt);
  /// Equal phases in a row are drawn as one.
  void add_bar(std::string_view title, const std::vector<Phase>& phases);
  /// A line through all that was added so far.
  void add_moment(double time_s, std::string_view text);

  std::string draw() const;

 private:
  double x_of(double time_s) const;
  std::string line_of(const Series& series, double zero_y, double px_per_unit) const;

  double duration_s_;
  double bottom_px_ = 12;
  std::string shapes_;
};

}  // namespace myotis::html
