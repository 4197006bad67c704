#include "myotis/localization/inertial/imu_comparison.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr double kImuGapS = 0.25;
/// Shorter steps would be mostly noise, and longer ones miss the motion.
constexpr Duration kShortestPathStep = std::chrono::milliseconds(140);
constexpr double kLongestPathStepS = 1.5;

}  // namespace

ImuComparison::ImuComparison(std::span<const LidarMotion> path, const ImuHistory& imu, Duration clock_offset) {
  for (const LidarMotion& motion : path) {
    if (path_.empty() || motion.time >= path_.back().time + kShortestPathStep) path_.push_back(motion);
  }
  sums_.push_back({path.front().time + clock_offset - kReach});
  for (const ImuStep& step : imu.steps(sums_.front().time, path.back().time + clock_offset + kReach)) {
    const Sums& before = sums_.back();
    const double span_s = seconds(step.span);
    const bool faulty = span_s > kImuGapS || step.faults.frozen || step.faults.gyro_clipped;
    sums_.push_back({before.time + step.span, before.gyro + span_s * step.angular_velocity,
                     before.accelerometer + span_s * step.acceleration, before.gaps_s + (faulty ? span_s : 0)});
  }
}

double ImuComparison::rate_hz() const {
  int samples = 0;
  for (std::size_t i = 1; i < sums_.size(); ++i) samples += static_cast<int>(sums_[i].gaps_s == sums_[i - 1].gaps_s);
  return samples == 0 ? 0 : samples / (seconds(sums_.back().time - sums_.front().time) - sums_.back().gaps_s);
}

std::optional<ImuComparison::Sums> ImuComparison::means(Time from, Time to) const {
  if (from <= sums_.front().time || to > sums_.back().time) return std::nullopt;
  const auto at = [&](Time time) {
    const auto after = std::ranges::lower_bound(sums_, time, {}, &Sums::time);
    const Sums& before = *std::prev(after);
    const double share = seconds(time - before.time) / seconds(after->time - before.time);
    return Sums{time, before.gyro + share * (after->gyro - before.gyro),
                before.accelerometer + share * (after->accelerometer - before.accelerometer),
                std::lerp(before.gaps_s, after->gaps_s, share)};
  };
  const Sums first = at(from);
  const Sums last = at(to);
  if (last.gaps_s > first.gaps_s) return std::nullopt;
  const double span_s = seconds(to - from);
  return Sums{to, (last.gyro - first.gyro) / span_s, (last.accelerometer - first.accelerometer) / span_s};
}

ImuPairs ImuComparison::pairs(Duration clock_offset) const {
  ImuPairs result;
  for (std::size_t i = 1; i + 1 < path_.size(); ++i) {
    const auto [start, time, end] = std::tuple(path_[i - 1].time, path_[i].time, path_[i + 1].time);
    const Pose& T_start = path_[i - 1].T_map_lidar;
    const Pose& T_now = path_[i].T_map_lidar;
    const Pose& T_end = path_[i + 1].T_map_lidar;
    const double before_s = seconds(time - start);
    const double after_s = seconds(end - time);
    if (std::max(before_s, after_s) > kLongestPathStepS) continue;
    const auto step = means(start + clock_offset, time + clock_offset);
    const auto around = means(time - (time - start) / 2 + clock_offset, time + (end - time) / 2 + clock_offset);
    if (!step || !around) continue;
    const Vec3 speed_change = (T_end.translation() - T_now.translation()) / after_s -
                              (T_now.translation() - T_start.translation()) / before_s;
    result.push_back({log_rotation(Quat(T_start.linear().transpose() * T_now.linear())) / before_s, step->gyro,
                      Quat(T_now.linear()), 2 * speed_change / (before_s + after_s), around->accelerometer});
  }
  return result;
}

}  // namespace myotis
