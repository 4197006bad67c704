#include "myotis/localization/scan_sample.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// The squared range beyond which all points are kept, if nearer ones are kept in proportion to their squared range.
float full_range_squared(const std::vector<float>& ranges_squared, int count) {
  constexpr std::size_t kStride = 13;
  constexpr int kBisections = 10;
  float low = 0.01F;
  float high = 1e5F;
  for (int i = 0; i < kBisections; ++i) {
    const float middle = std::sqrt(low * high);
    float sum = 0;
    for (std::size_t j = 0; j < ranges_squared.size(); j += kStride) sum += std::min(ranges_squared[j], middle);
    (sum * kStride > middle * static_cast<float>(count) ? low : high) = middle;
  }
  return high;
}

}  // namespace

std::vector<LidarPoint> sample_scan(const LidarScan& scan, const Lidar& lidar, int count, Random& random) {
  const auto nearest = static_cast<float>(square(lidar.min_range_m));
  const auto farthest = static_cast<float>(square(lidar.max_range_m));
  std::vector<float> ranges_squared(scan.points.size());
  std::ranges::transform(scan.points, ranges_squared.begin(), [&](const LidarPoint& point) {
    const float range_squared = point.position.squaredNorm();
    return range_squared >= nearest && range_squared <= farthest && std::isfinite(point.offset_s) ? range_squared : 0;
  });
  const float full = full_range_squared(ranges_squared, count);

  std::vector<LidarPoint> sample;
  sample.reserve(count + count / 4);
  // A near point is chosen on the credit of those before it. Its own range would favour noise that lengthens it.
  auto credit = static_cast<float>(random.uniform()) * full;
  for (std::size_t i = 0; i < ranges_squared.size(); ++i) {
    if (ranges_squared[i] >= full) {
      sample.push_back(scan.points[i]);
    } else if (ranges_squared[i] > 0) {
      if (credit >= full) {
        sample.push_back(scan.points[i]);
        credit -= full;
      }
      credit += ranges_squared[i];
    }
  }
  return sample;
}

}  // namespace myotis
