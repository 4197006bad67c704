#include "myotis/replay/trajectory_error.h"

#include <algorithm>

#include "myotis/calibration/rigid_fit.h"

namespace myotis {
namespace {

/// NaN in a gap and beyond the ends.
Vec3 true_position_at(const std::vector<TimedPose>& truth, Time time) {
  constexpr Duration kSameTime = std::chrono::milliseconds(10);
  constexpr Duration kLongestStep = std::chrono::milliseconds(1100);
  const auto after = std::ranges::lower_bound(truth, time, {}, &TimedPose::time);
  const TimedPose& a = after == truth.begin() ? *after : *std::prev(after);
  const TimedPose& b = after == truth.end() ? a : *after;
  if (a.time < b.time && b.time - a.time < kLongestStep) {
    return interpolate(a.T_world_body, b.T_world_body, seconds(time - a.time) / seconds(b.time - a.time)).translation();
  }
  for (const TimedPose* near : {&a, &b}) {
    if (std::chrono::abs(near->time - time) <= kSameTime) return near->T_world_body.translation();
  }
  return Vec3::Constant(NAN);
}

}  // namespace

std::optional<ReplayRecord::Error> trajectory_error(const std::vector<TimedPose>& path,
                                                    const std::vector<TimedPose>& truth) {
  if (truth.empty()) return std::nullopt;
  ReplayRecord::Error error;
  std::vector<PointPair> pairs;
  for (const auto& [time, pose] : path) {
    const Vec3& position = error.true_positions.emplace_back(true_position_at(truth, time));
    if (position.allFinite()) pairs.push_back({pose.translation(), position});
  }
  if (pairs.size() < 3) return std::nullopt;

  const Pose T_estimate_truth = fit_rigid(pairs);
  for (Vec3& position : error.true_positions) position = T_estimate_truth * position;
  double squares = 0;
  for (const PointPair& pair : pairs) {
    const double error_m = (T_estimate_truth * pair.in_b - pair.in_a).norm();
    squares += square(error_m);
    error.max_m = std::max(error.max_m, error_m);
  }
  error.rms_m = std::sqrt(squares / static_cast<double>(pairs.size()));
  return error;
}

}  // namespace myotis
