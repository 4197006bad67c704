#include "myotis/replay/scan_stream.h"

#include "myotis/replay/in_order.h"

namespace myotis {

Stream<LidarScan> open_scans(const Recording& recording, double sweep_s, Warnings& warnings) {
  constexpr std::size_t kScansAhead = 20;
  static constexpr std::size_t kLeastReturns = 30;
  return [clouds = in_order(recording.clouds, kScansAhead, warnings), name = recording.clouds.name, sweep_s,
          &warnings]() -> std::optional<LidarScan> {
    while (const std::optional<LoggedCloud> cloud = clouds()) {
      LidarScan scan = scan_of(*cloud, sweep_s);
      if (scan.points.size() < kLeastReturns) {
        warnings.add(fmt::format("{}: scans are left out that have fewer than {} returns", name, kLeastReturns));
        continue;
      }
      if (scan.end == scan.start) {
        warnings.add(fmt::format("{}: the points' times are {}, so motion during a scan is not corrected", name,
                                 cloud->cloud.times.empty() ? "missing" : "all equal, or span over 1.5 s in any unit"));
      }
      return scan;
    }
    return std::nullopt;
  };
}

std::optional<double> dust_intensity_for(const Stream<LidarScan>& scans, double limit) {
  // Dust returns come from nearer than this band, so what lies in it is surface.
  constexpr float kNearestM = 3.2F;
  constexpr float kFurthestM = 5;
  constexpr int kScans = 20;
  constexpr std::size_t kLeastSamples = 100;
  constexpr double kShareOfDarkest = 0.75;
  std::vector<float> intensities;
  for (int count = 0; count < kScans; ++count) {
    const std::optional<LidarScan> scan = scans();
    if (!scan) break;
    for (const LidarPoint& point : scan->points) {
      const float range_m = point.position.norm();
      if (range_m > kNearestM && range_m < kFurthestM) intensities.push_back(point.intensity);
    }
  }
  if (intensities.size() < kLeastSamples) return std::nullopt;
  const auto darkest = intensities.begin() + std::ssize(intensities) / 50;
  std::ranges::nth_element(intensities, darkest);
  return *darkest > 0 ? std::optional(std::min(kShareOfDarkest * *darkest, limit)) : std::nullopt;
}

}  // namespace myotis
