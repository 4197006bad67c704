#include "myotis/replay/odometry_warnings.h"

#include <fmt/format.h>

#include <algorithm>

namespace myotis {
namespace {

/// As in "from 3.0 to 4.5 s, and 2 more times"; empty if no scan is `chosen`.
std::string when_text(const ReplayRecord& record, const std::function<bool(const ReplayRecord::Scan&)>& chosen) {
  const ReplayRecord::Stretches stretches = record.stretches(chosen);
  if (stretches.empty()) return {};
  const auto [first, last] = stretches.front();
  const std::size_t more = stretches.size() - 1;
  return fmt::format("from {:.1f} to {:.1f} s{}", record.elapsed_s(record.scans[first]),
                     record.elapsed_s(record.scans[last]),
                     more == 0 ? "" : fmt::format(", and {} more time{}", more, more > 1 ? "s" : ""));
}

void tell_doubts(const ReplayRecord& record, Warnings& warnings) {
  const auto tell = [&](SensorDoubt doubt, const std::string& source, std::string_view fault, std::string_view answer) {
    const std::string when = when_text(record, [&](const ReplayRecord::Scan& scan) { return scan.doubt == doubt; });
    if (!when.empty()) warnings.add(fmt::format("{}: {} {}; {}", source, fault, when, answer));
  };
  constexpr std::string_view kLidarLed = "the LiDAR alone led";
  constexpr std::string_view kReckoned = "the path there goes by the motion alone";
  tell(SensorDoubt::kImuSilent, record.motion_source, "has gaps", kLidarLed);
  tell(SensorDoubt::kImuFrozen, record.motion_source, "repeats one reading", kLidarLed);
  tell(SensorDoubt::kGyroClipped, record.motion_source, "the gyro clips", kLidarLed);
  tell(SensorDoubt::kImuDisagrees, record.motion_source, "disagrees with the scans", kLidarLed);
  tell(SensorDoubt::kLidarFrozen, record.lidar_source, "repeats one scan", kReckoned);
  tell(SensorDoubt::kLidarDisagrees, record.lidar_source, "the scans do not fit the map", kReckoned);
}

void tell_scan_gaps(const ReplayRecord& record, Warnings& warnings) {
  constexpr double kLeastGapS = 1;
  constexpr double kLeastGapPeriods = 5;
  const double usual_s = record.elapsed_s(record.scans.back()) / static_cast<double>(record.scans.size());
  for (std::size_t i = 1; i < record.scans.size(); ++i) {
    const double gap_s = seconds(record.scans[i].time - record.scans[i - 1].time);
    if (gap_s < std::max(kLeastGapS, kLeastGapPeriods * usual_s)) continue;
    warnings.add(fmt::format("{}: no scan for {:.1f} s, from {:.1f} s on; check the path there", record.lidar_source,
                             gap_s, record.elapsed_s(record.scans[i - 1])));
  }
}

}  // namespace

void tell_odometry_troubles(const ReplayRecord& record, Warnings& warnings) {
  if (const std::string when = when_text(record, &ReplayRecord::Scan::lost); !when.empty()) {
    warnings.add(
        fmt::format("the pose is lost {}; do not trust the path there, nor how the parts around it join", when));
  }
  if (record.scans.size() > 1 && std::ranges::max(record.scans, {}, &ReplayRecord::Scan::inliers).inliers == 0) {
    warnings.add(
        "no scan matched the ones before, so the path is a guess; check that the points are in metres, in the "
        "LiDAR's frame");
  }
  tell_doubts(record, warnings);
  tell_scan_gaps(record, warnings);
}

}  // namespace myotis
