#include "myotis/replay/scan_stream.h"

#include <utility>

#include "myotis/replay/in_order.h"

namespace myotis {
namespace {

struct PacedCloud : Shifted<LoggedCloud> {
  /// To the nearer of its neighbours; infinite if it has none.
  double period_s = INFINITY;
};

Stream<PacedCloud> with_periods(Stream<Shifted<LoggedCloud>> clouds) {
  std::optional<Shifted<LoggedCloud>> first = clouds();
  return [clouds = std::move(clouds), next = std::move(first),
          gap_s = double{INFINITY}]() mutable -> std::optional<PacedCloud> {
    if (!next) return std::nullopt;
    PacedCloud cloud{*std::exchange(next, clouds()), gap_s};
    if (next) gap_s = seconds(next->steady_stamp() - cloud.steady_stamp());
    cloud.period_s = std::min(cloud.period_s, gap_s);
    return cloud;
  };
}

}  // namespace

Stream<ReplayScan> open_scans(const Recording& recording, double sweep_s, const PointTiming& timing,
                              Warnings& warnings) {
  constexpr std::size_t kScansAhead = 20;
  static constexpr std::size_t kLeastReturns = 30;
  return [clouds = with_periods(in_order(recording.clouds, kScansAhead, warnings)), name = recording.clouds.name,
          sweep_s, timing, &warnings]() -> std::optional<ReplayScan> {
    while (const std::optional<PacedCloud> cloud = clouds()) {
      LidarScan scan = scan_of(cloud->value, sweep_s, cloud->period_s);
      if (scan.points.size() < kLeastReturns) {
        warnings.add(fmt::format("{}: scans are left out that have fewer than {} returns", name, kLeastReturns));
        continue;
      }
      const bool untimed = scan.end == scan.start;
      const Time shown = scan.end + cloud->shift.shown;
      scan.start += cloud->shift.steady;
      scan.end += cloud->shift.steady;
      timing.apply(scan);
      return ReplayScan{std::move(scan), untimed, shown};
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
