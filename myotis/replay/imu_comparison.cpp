#include "myotis/replay/imu_comparison.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr double kImuGapS = 0.25;
constexpr double kLongestPathStepS = 1.5;

double mean_over(const ImuPairs& pairs, const std::function<double(const ImuComparison::Pair&)>& value) {
  constexpr std::size_t kLeastPairs = 3;
  double sum = 0;
  for (const ImuComparison::Pair& pair : pairs) sum += value(pair);
  return pairs.size() < kLeastPairs ? INFINITY : sum / static_cast<double>(pairs.size());
}

Vec3 gyro_error(const ImuComparison::Pair& pair, const ImuCalibration& guess) {
  return guess.R_lidar_imu * (guess.gyro_scale * pair.gyro) - pair.lidar_rates;
}

Vec3 gravity_in(const ImuComparison::Pair& pair, const ImuCalibration& guess) {
  return pair.R_path_lidar * (guess.R_lidar_imu * (guess.accelerometer_scale * pair.accelerometer)) - pair.acceleration;
}

}  // namespace

ImuComparison::ImuComparison(const std::vector<TimedPose>& path, const Stream<ImuSample>& samples) : path_(path) {
  constexpr std::size_t kMostSamples = 500'000;
  for (auto sample = samples(); sample && sums_.size() < kMostSamples; sample = samples()) {
    if (sample->time > path.back().time + kReach) return;
    if (sample->time < path.front().time - kReach) continue;
    const Sums before = sums_.empty() ? Sums{sample->time} : sums_.back();
    const double span_s = seconds(sample->time - before.time);
    sums_.push_back({sample->time, before.gyro + span_s * sample->angular_velocity,
                     before.accelerometer + span_s * sample->acceleration,
                     before.gaps_s + (span_s > kImuGapS ? span_s : 0)});
  }
}

double ImuComparison::rate_hz() const {
  if (sums_.size() < 2) return 0;
  return static_cast<double>(sums_.size()) / (seconds(sums_.back().time - sums_.front().time) - sums_.back().gaps_s);
}

std::optional<ImuComparison::Sums> ImuComparison::means(Time from, Time to) const {
  if (sums_.empty() || from <= sums_.front().time || to > sums_.back().time) return std::nullopt;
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

ImuPairs ImuComparison::pairs(Duration offset) const {
  ImuPairs result;
  for (std::size_t i = 1; i + 1 < path_.size(); ++i) {
    const auto& [start, T_start] = path_[i - 1];
    const auto& [time, T_now] = path_[i];
    const auto& [end, T_end] = path_[i + 1];
    const double before_s = seconds(time - start);
    const double after_s = seconds(end - time);
    if (std::max(before_s, after_s) > kLongestPathStepS) continue;
    const auto step = means(start - offset, time - offset);
    const auto around = means(time - (time - start) / 2 - offset, time + (end - time) / 2 - offset);
    if (!step || !around) continue;
    const Vec3 speed_change = (T_end.translation() - T_now.translation()) / after_s -
                              (T_now.translation() - T_start.translation()) / before_s;
    result.push_back({log_rotation(Quat(T_start.linear().transpose() * T_now.linear())) / before_s, step->gyro,
                      Quat(T_now.linear()), 2 * speed_change / (before_s + after_s), around->accelerometer});
  }
  return result;
}

double turn_speed_misfit(const ImuPairs& pairs, double gyro_scale) {
  return mean_over(pairs,
                   [&](const auto& pair) { return std::abs(gyro_scale * pair.gyro.norm() - pair.lidar_rates.norm()); });
}

double gyro_misfit(const ImuPairs& pairs, const ImuCalibration& guess) {
  return mean_over(pairs, [&](const auto& pair) { return gyro_error(pair, guess).norm(); });
}

double accelerometer_misfit(const ImuPairs& pairs, const ImuCalibration& guess) {
  const Vec3 gravity = felt_gravity(pairs, guess);
  return mean_over(pairs, [&](const auto& pair) { return (gravity_in(pair, guess) - gravity).norm(); });
}

Vec3 felt_gravity(const ImuPairs& pairs, const ImuCalibration& guess) {
  Vec3 sum = Vec3::Zero();
  for (const ImuComparison::Pair& pair : pairs) sum += gravity_in(pair, guess);
  return sum / static_cast<double>(pairs.size());
}

Vec3 mean_gyro_error(const ImuPairs& pairs, const ImuCalibration& guess) {
  Vec3 sum = Vec3::Zero();
  for (const ImuComparison::Pair& pair : pairs) sum += gyro_error(pair, guess);
  return sum / static_cast<double>(pairs.size());
}

}  // namespace myotis
