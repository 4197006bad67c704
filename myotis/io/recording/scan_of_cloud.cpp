#include "myotis/io/recording/scan_of_cloud.h"

#include <algorithm>
#include <cfloat>

namespace myotis {
namespace {

constexpr double kLongestSweepS = 1.5;

/// The largest unit in which a sweep of `span` does not outlast its period by far; 0 if the times tell nothing of it.
double unit_of_point_times(double span, double period_s) {
  constexpr double kMostPeriods = 1.5;
  constexpr double kSlowestSpinS = 0.3;
  // Some drivers count each point's time from the start of its packet, which lasts about a millisecond.
  constexpr double kShortestSweepS = 0.002;
  const double longest_s = std::clamp(kMostPeriods * period_s, kSlowestSpinS, kLongestSweepS);
  for (const double unit_s : {1.0, 1e-3, 1e-6, 1e-9}) {
    if (span * unit_s < longest_s) return span * unit_s >= kShortestSweepS ? unit_s : 0;
  }
  return 0;
}

bool is_return(const Vec3f& position) {
  constexpr float kNearestM = 0.01F;
  constexpr float kFurthestM = 2000;
  const float range_m = position.norm();
  return range_m > kNearestM && range_m < kFurthestM;
}

/// Times count from the stamp, from the zero of the stamp's clock, or from that of some other clock.
Time start_of_sweep(double first_s, Time stamp) {
  const double after_stamp_s = first_s - seconds(stamp);
  const double offset_s = std::abs(first_s) <= std::abs(after_stamp_s) ? first_s : after_stamp_s;
  return std::abs(offset_s) < kLongestSweepS ? stamp + duration_of(offset_s) : stamp;
}

/// The times that are near most of the others. A driver may leave a few at zero, or at those of an earlier scan.
std::pair<double, double> plausible_times(const PointCloud& cloud) {
  constexpr std::size_t kSamples = 200;
  constexpr std::size_t kOneStrayIn = 8;
  std::vector<double> times;
  // An odd stride, lest it meet the same ring each time.
  for (std::size_t i = 0; i < cloud.times.size(); i += (cloud.times.size() / kSamples) | 1U) {
    if (std::isfinite(cloud.times[i]) && is_return(cloud.positions[i])) times.push_back(cloud.times[i]);
  }
  if (times.size() < kOneStrayIn) return {-DBL_MAX, DBL_MAX};
  std::ranges::sort(times);
  const double low = times[times.size() / kOneStrayIn];
  const double high = times[times.size() - 1 - times.size() / kOneStrayIn];
  // In a tunnel's mouth, say, most returns come from a part of the sweep.
  const double margin = 3 * (high - low);
  return {low - margin, high + margin};
}

}  // namespace

LidarScan scan_of(const LoggedCloud& logged, double sweep_s, double period_s) {
  const PointCloud& cloud = logged.cloud;
  const std::pair<double, double> plausible = plausible_times(cloud);
  const auto is_timed = [&](std::size_t i) {
    return i < cloud.times.size() && cloud.times[i] >= plausible.first && cloud.times[i] <= plausible.second;
  };
  double first = INFINITY;
  double last = -first;
  for (std::size_t i = 0; i < cloud.positions.size(); ++i) {
    if (!is_timed(i) || !is_return(cloud.positions[i])) continue;
    first = std::min(first, cloud.times[i]);
    last = std::max(last, cloud.times[i]);
  }
  const double unit_s = unit_of_point_times(last - first, std::max(sweep_s, period_s));

  LidarScan scan{logged.stamp, logged.stamp};
  if (unit_s > 0) {
    if (sweep_s > 0) first = std::min(first, 0.0);
    scan.start = start_of_sweep(first * unit_s, logged.stamp);
    scan.end = scan.start + duration_of(sweep_s > 0 ? sweep_s : (last - first) * unit_s);
  }
  scan.points.reserve(cloud.positions.size());
  for (std::size_t i = 0; i < cloud.positions.size(); ++i) {
    if (!is_return(cloud.positions[i]) || (unit_s > 0 && !is_timed(i))) continue;
    const bool lit = i < cloud.intensities.size() && std::abs(cloud.intensities[i]) < 1e30;
    scan.points.push_back({cloud.positions[i], lit ? static_cast<float>(cloud.intensities[i]) : 0,
                           unit_s > 0 ? static_cast<float>((cloud.times[i] - first) * unit_s) : 0});
  }
  return scan;
}

}  // namespace myotis
