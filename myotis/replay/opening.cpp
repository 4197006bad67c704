#include "myotis/replay/opening.h"

#include <algorithm>

#include "myotis/localization/odometry.h"

namespace myotis {
namespace {

constexpr std::size_t kTrialScans = 30;

Odometry lidar_only_odometry(const ReplaySettings& settings) {
  return Odometry({.settings = settings.odometry, .lidar = settings.lidar, .method = LocalizationMethod::kLidar});
}

std::optional<Duration> usual_period(const Stream<ReplayScan>& scans) {
  std::vector<Duration> periods;
  std::optional<ReplayScan> last = scans();
  for (auto next = scans(); next && periods.size() < kTrialScans; next = scans()) {
    periods.push_back(next->scan.start - last->scan.start);
    last = std::move(next);
  }
  if (periods.empty()) return std::nullopt;
  std::ranges::sort(periods);
  return periods[periods.size() / 2];
}

/// A steady motion skews all scans alike, so a trial needs the stretch in which the motion changes most.
Time start_of_liveliest(const std::vector<LidarMotion>& path) {
  constexpr double kUsualRangeM = 5;
  std::vector<double> change_so_far(path.size(), 0);
  for (std::size_t i = 2; i < path.size(); ++i) {
    const auto step = [&](std::size_t to) {
      return correction_between(path[to - 1].T_map_lidar, path[to].T_map_lidar);
    };
    change_so_far[i] = change_so_far[i - 1] + displacement_m(step(i) - step(i - 1), kUsualRangeM);
  }
  std::size_t best = 0;
  const auto change_from = [&](std::size_t first) { return change_so_far[first + kTrialScans] - change_so_far[first]; };
  for (std::size_t first = 1; first + kTrialScans < path.size(); ++first) {
    if (change_from(first) > change_from(best)) best = first;
  }
  return path[best].time;
}

double sharpness(const std::vector<LidarScan>& scans, const ReplaySettings& settings, const PointTiming& timing) {
  Odometry odometry = lidar_only_odometry(settings);
  double sum = 0;
  for (LidarScan scan : scans) {
    timing.apply(scan);
    sum += odometry.add_scan(scan).fix.share_on_planes;
  }
  return sum;
}

}  // namespace

std::vector<LidarMotion> opening_path(const Recording& recording, const ReplaySettings& settings,
                                      const PointTiming& timing, Warnings& warnings) {
  constexpr Duration kShortest = std::chrono::seconds(12);
  constexpr Duration kLongest = std::chrono::seconds(150);
  constexpr double kEnoughTurn = 4;
  constexpr double kNoiseTurn = 0.003;
  Odometry odometry = lidar_only_odometry(settings);
  const Stream<ReplayScan> scans = open_scans(recording, settings.sweep_s, timing, warnings);
  std::vector<LidarMotion> path;
  double turned = 0;
  while (path.empty() || path.back().time < path.front().time + (turned > kEnoughTurn ? kShortest : kLongest)) {
    std::optional<ReplayScan> next = scans();
    if (!next) break;
    filter_scan(next->scan, settings.lidar, settings.scan_filter);
    const LidarMotion motion{middle_of(next->scan), odometry.add_scan(next->scan).T_world_lidar};
    if (!path.empty()) {
      if (motion.time <= path.back().time) continue;
      turned +=
          std::max(correction_between(path.back().T_map_lidar, motion.T_map_lidar).head<3>().norm() - kNoiseTurn, 0.0);
    }
    path.push_back(motion);
  }
  return path;
}

PointTiming best_point_timing(const Recording& recording, const ReplaySettings& settings, Warnings& warnings) {
  /// Slower scans are a selection, which does not tell how long a sweep takes.
  constexpr Duration kLongestSweep = std::chrono::milliseconds(220);
  constexpr double kClearlySharper = 1.03;
  const std::optional<Duration> period = usual_period(open_scans(recording, 0, {}, warnings));
  if (!period || *period > kLongestSweep) return {};

  const Time start = start_of_liveliest(opening_path(recording, settings, {}, warnings));
  const Stream<ReplayScan> stream = open_scans(recording, 0, {}, warnings);
  std::vector<LidarScan> scans;
  for (auto next = stream(); next && scans.size() < kTrialScans; next = stream()) {
    if (next->scan.end < start) continue;
    filter_scan(next->scan, settings.lidar, settings.scan_filter);
    scans.push_back(std::move(next->scan));
  }

  PointTiming best;
  std::optional<double> to_beat;
  const auto fullest = std::ranges::max_element(scans, {}, [](const LidarScan& scan) { return scan.points.size(); });
  for (const PointTiming& timing :
       plausible_timings(*fullest, settings.sweep_s > 0 ? duration_of(settings.sweep_s) : *period)) {
    const double found = sharpness(scans, settings, timing);
    if (to_beat && found <= *to_beat) continue;
    to_beat = to_beat ? found : kClearlySharper * found;
    best = timing;
  }
  return best;
}

}  // namespace myotis
