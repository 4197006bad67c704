#include "myotis/calibration/free_view.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// Cells of 3°, with spare rows beyond the poles.
constexpr int kViewColumns = 120;
constexpr int kViewRows = kViewColumns / 2 + 3;

/// The cell of `point`, moved by whole cells.
int view_cell(const Vec3& point, int rows_on = 0, int columns_on = 0) {
  constexpr double kPerRadian = kViewColumns / (2 * kPi);
  const int row = 1 + static_cast<int>(kPerRadian * std::atan2(point.head<2>().norm(), point.z()));
  const int column = static_cast<int>(kViewColumns + kPerRadian * std::atan2(point.y(), point.x()));
  return (row + rows_on) * kViewColumns + (column + columns_on) % kViewColumns;
}

}  // namespace

FreeView::FreeView(std::span<const Vec3> returns) : ranges_m_(kViewRows * kViewColumns, INFINITY) {
  for (const Vec3& point : returns) {
    double& range_m = ranges_m_[view_cell(point)];
    range_m = std::min(range_m, point.norm());
  }
}

bool FreeView::sees_through(const Vec3& point) const {
  constexpr double kMarginM = 0.3;
  for (int row = -1; row <= 1; ++row) {
    double nearest_m = INFINITY;
    for (int column = -1; column <= 1; ++column)
      nearest_m = std::min(nearest_m, ranges_m_[view_cell(point, row, column)]);
    if (nearest_m < point.norm() + kMarginM || (row != 0 && std::isinf(nearest_m))) return false;
  }
  return true;
}

}  // namespace myotis
