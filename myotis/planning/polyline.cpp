#include "myotis/planning/polyline.h"

#include <cmath>

namespace myotis {

double length_of(std::span<const Vec3> line) {
  double length_m = 0;
  for (std::size_t i = 1; i < line.size(); ++i) length_m += (line[i] - line[i - 1]).norm();
  return length_m;
}

Vec3 point_along(std::span<const Vec3> line, double distance_m) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec3 leg = line[i] - line[i - 1];
    if (leg.norm() > distance_m) return line[i - 1] + leg.normalized() * distance_m;
    distance_m -= leg.norm();
  }
  return line.back();
}

std::vector<Vec3> subdivided(std::span<const Vec3> line, double spacing_m) {
  std::vector<Vec3> dense(line.begin(), line.begin() + (line.empty() ? 0 : 1));
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec3 leg = line[i] - line[i - 1];
    const int steps = static_cast<int>(std::ceil(leg.norm() / spacing_m - 1e-6));
    for (int step = 1; step <= steps; ++step) dense.emplace_back(line[i - 1] + leg * step / steps);
  }
  return dense;
}

}  // namespace myotis
