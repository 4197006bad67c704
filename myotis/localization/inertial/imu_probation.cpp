#include "myotis/localization/inertial/imu_probation.h"

#include <algorithm>
#include <vector>

namespace myotis {
namespace {

constexpr Duration kShortestTerm = std::chrono::milliseconds(550);
constexpr Duration kLongestTerm = std::chrono::seconds(60);
/// A failure within this of the last pass doubles the term.
constexpr Duration kSoonAfter = std::chrono::seconds(5);
// The spans of path that are compared with the IMU.
constexpr Duration kLeastRefitSpan = std::chrono::milliseconds(1500);
constexpr Duration kMostComparedSpan = std::chrono::seconds(4);

}  // namespace

void ImuProbation::begin(Time time, bool misled) {
  term_ = misled && time < passed_ + kSoonAfter ? std::min(2 * std::max(term_, kShortestTerm), kLongestTerm)
                                                : kShortestTerm;
  misled_ = misled;
  path_.clear();
}

std::optional<GyroFit> ImuProbation::review(const TrackedScan& tracked, const ImuHistory& imu, const GyroFit& current) {
  const LidarMotion& motion = tracked.motion;
  path_.push_back(motion);
  while (path_.size() > 1 && path_[1].time < motion.time - std::max(term_, kMostComparedSpan)) path_.pop_front();
  const Duration served = motion.time - path_.front().time;
  if (served < term_) return std::nullopt;

  // Where the scans leave a direction open, they are poor judges and need the IMU most.
  if (!misled_ && !tracked.degenerate_directions.empty()) return current;

  const auto first = std::ranges::lower_bound(path_, motion.time - kMostComparedSpan, {}, &LidarMotion::time);
  const ImuComparison comparison(std::vector(first, path_.end()), imu, current.clock_offset);
  // Over a short span, a wrong clock may agree by chance, so a refit comes first once there is enough for one.
  std::optional<GyroFit> fit = current;
  if (served >= kLeastRefitSpan && refit_.due(motion.time)) fit = fit_gyro(comparison, current);
  if (!fit || !gyro_agrees(comparison, *fit)) return std::nullopt;
  passed_ = motion.time;
  return fit;
}

}  // namespace myotis
