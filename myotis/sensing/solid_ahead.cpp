#include "myotis/sensing/solid_ahead.h"

#include <array>
#include <cmath>

namespace myotis {
namespace {

/// The ball's cross-section at the target is cut into square panes. The outermost lie just outside it, so that one is
/// wholly covered by anything that touches it.
constexpr int kPanesPerRadius = 3;
constexpr int kPanesAcross = 2 * (kPanesPerRadius + 1);
/// Fog and dust stop fewer by chance too often.
constexpr int kLeastStoppedRays = 24;

struct Pane {
  int stopped = 0;
  bool pierced = false;
};

/// In panes, from the middle to the nearer edge of the pane at `index`.
int inner_edge(int index) { return index < kPanesAcross / 2 ? kPanesAcross / 2 - 1 - index : index - kPanesAcross / 2; }

using Panes = std::array<std::array<Pane, kPanesAcross>, kPanesAcross>;

/// Of the square of `size` panes a side that begins at `row` and `column`.
bool is_solid_square(const Panes& panes, int row, int column, int size) {
  int stopped = 0;
  bool touches_ball = false;
  for (int i = row; i < row + size; ++i) {
    for (int j = column; j < column + size; ++j) {
      if (panes[i][j].pierced) return false;
      stopped += panes[i][j].stopped;
      touches_ball |= panes[i][j].stopped > 0 && std::hypot(inner_edge(i), inner_edge(j)) <= kPanesPerRadius;
    }
  }
  return touches_ball && stopped >= kLeastStoppedRays;
}

}  // namespace

bool is_solid_ahead(const Vec3& origin, std::span<const Vec3f> returns, const Vec3& target, double radius_m) {
  const double distance_m = (target - origin).norm();
  if (distance_m == 0) return false;
  const Vec3 ahead = (target - origin) / distance_m;
  const Vec3 across = ahead.unitOrthogonal();
  const Vec3 up = ahead.cross(across);

  Panes panes{};
  for (const Vec3f& point : returns) {
    const Vec3 ray = point.cast<double>() - origin;
    const double depth_m = ray.dot(ahead);
    if (depth_m <= 0) continue;
    const Vec2 crossing = Vec2(ray.dot(across), ray.dot(up)) * (distance_m / depth_m * kPanesPerRadius / radius_m);

    const Vec2 index = crossing.array() + kPanesAcross / 2.0;
    if (index.minCoeff() < 0 || index.maxCoeff() >= kPanesAcross) continue;
    Pane& pane = panes[static_cast<int>(index.x())][static_cast<int>(index.y())];
    pane.stopped += static_cast<int>(depth_m <= distance_m);
    pane.pierced |= depth_m > distance_m;
  }
  // Further off, it takes several panes to hold enough rays.
  for (const int size : {1, 2}) {
    for (int row = 0; row + size <= kPanesAcross; ++row) {
      for (int column = 0; column + size <= kPanesAcross; ++column) {
        if (is_solid_square(panes, row, column, size)) return true;
      }
    }
  }
  return false;
}

}  // namespace myotis
