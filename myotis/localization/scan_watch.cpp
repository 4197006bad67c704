#include "myotis/localization/scan_watch.h"

#include <utility>

namespace myotis {
namespace {

constexpr double kLeastMovingMps = 0.05;
constexpr double kLeastTurningRadps = 0.05;

constexpr Duration kImuOutlastsContradiction = std::chrono::milliseconds(450);
/// Reckoning on without any match, or at an unknown speed, the pose is lost at this sigma.
constexpr double kLostSigmaM = 0.5;
/// By then it is the map that is out of date, and a new one is laid over it.
constexpr Duration kRemapAfter = std::chrono::seconds(1);

// A LiDAR at rest hits the same spots again and again, which would only add weight to them.
constexpr int kScansMappedAtRest = 10;
constexpr double kNewViewShiftM = 0.03;
constexpr double kNewViewTurn = radians(0.3);

}  // namespace

bool ScanWatch::is_frozen(const LidarScan& scan, const LidarMotion& last) {
  constexpr std::size_t kStride = 61;
  Vec3f sum = Vec3f::Zero();
  for (std::size_t i = 0; i < scan.points.size(); i += kStride) {
    if (scan.points[i].position.allFinite()) sum += scan.points[i].position;
  }
  // A simulated LiDAR without noise repeats itself at rest.
  const bool moving = last.velocity.norm() > kLeastMovingMps || last.rates.norm() > kLeastTurningRadps;
  const bool repeated = std::exchange(fingerprint_, sum) == sum && !scan.points.empty();
  return frozen_ = repeated && (moving || frozen_);
}

bool ScanWatch::is_lost(const TrackedScan& tracked, bool has_imu) {
  const Time now = tracked.motion.time;
  contradicted_since_ = tracked.contradicts_map ? std::optional(contradicted_since_.value_or(now)) : std::nullopt;
  if (contradicted_since_ && (!has_imu || now - *contradicted_since_ > kImuOutlastsContradiction)) return true;
  return (tracked.inliers == 0 || tracked.speed_unknown) && position_sigma_m(tracked.covariance) > kLostSigmaM;
}

std::optional<double> ScanWatch::admit_to_map(const TrackedScan& tracked) {
  if (tracked.placed.points.empty()) return std::nullopt;
  const PoseCorrection moved = correction_between(T_map_mapped_, tracked.motion.T_map_lidar);
  const double travel_m = scans_mapped_ == 0 ? 0 : moved.tail<3>().norm();
  if (scans_mapped_ >= kScansMappedAtRest) {
    const bool wanted = contradicted_since_ ? tracked.motion.time - *contradicted_since_ >= kRemapAfter
                                            : travel_m > kNewViewShiftM || moved.head<3>().norm() > kNewViewTurn;
    if (!wanted) return std::nullopt;
  }
  T_map_mapped_ = tracked.motion.T_map_lidar;
  ++scans_mapped_;
  return travel_m;
}

}  // namespace myotis
