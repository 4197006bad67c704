#include "myotis/briefing/simplify.h"

namespace myotis {

std::vector<Vec3> simplified(std::span<const Vec3> line, double tolerance_m) {
  if (line.empty()) return {};
  std::vector<Vec3> kept{line.front()};
  std::size_t from = 0;
  for (std::vector<std::size_t> ends{line.size() - 1}; !ends.empty() && ends.back() > from;) {
    const std::size_t to = ends.back();
    std::size_t farthest = from;
    double farthest_m = tolerance_m;
    for (std::size_t i = from + 1; i < to; ++i) {
      const double distance_m = (line[i] - nearest_on_segment(line[i], line[from], line[to])).norm();
      if (distance_m > farthest_m) std::tie(farthest, farthest_m) = std::pair(i, distance_m);
    }
    if (farthest != from) {
      ends.push_back(farthest);
      continue;
    }
    kept.push_back(line[to]);
    from = to;
    ends.pop_back();
  }
  return kept;
}

}  // namespace myotis
