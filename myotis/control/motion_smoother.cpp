#include "myotis/control/motion_smoother.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// The worst acceleration of a guide is the one whose signs match those of the smoothing's response to a pulse.
bool smooths_enough(double memory, const MotionLimits& limits) {
  double first_lag = 0;
  double response = 0;
  double change = 0;
  double jerk_gain = 0;
  double snap_gain = 0;
  for (int step = 0; step < 60; ++step) {
    first_lag = step == 0 ? 1 - memory : memory * first_lag;
    const double next_change = (1 - memory) * (first_lag - response);
    jerk_gain += std::abs(next_change) / kKnotStepS;
    snap_gain += std::abs(next_change - change) / square(kKnotStepS);
    change = next_change;
    response += change;
  }
  return jerk_gain * limits.acceleration_mps2 <= limits.jerk_mps3 &&
         snap_gain * limits.acceleration_mps2 <= limits.snap_mps4;
}

/// The spline at the knot in the middle of four control points.
Reference knot_sample(const Vec3* c, double heading) {
  constexpr double h = kKnotStepS;
  const Vec3 first = c[1] - c[0];
  const Vec3 second = c[2] - c[1];
  const Vec3 third = c[3] - c[2];
  return {.position = c[1] + second / 2 + (third - first) / 24,
          .velocity = (first + 4 * second + third) / (6 * h),
          .acceleration = (third - first) / (2 * h * h),
          .jerk = (first - 2 * second + third) / (h * h * h),
          .heading = heading};
}

}  // namespace

Smoothing Smoothing::within(const MotionLimits& limits) {
  int twentieths = 0;
  while (twentieths < 18 && !smooths_enough(twentieths / 20.0, limits)) ++twentieths;
  return {twentieths / 20.0};
}

MotionSmoother::MotionSmoother(const Reference& start, Smoothing smoothing) : start_(start), memory_(smoothing.memory) {
  constexpr double kSplineVarianceS2 = 5.0 / 12 * square(kKnotStepS);
  for (int i = 0; i < 4; ++i) {
    const double t = (i - 1.5) * kKnotStepS;
    control_points_.emplace_back(start.position + t * start.velocity +
                                 (t * t - kSplineVarianceS2) / 2 * start.acceleration +
                                 t * (t * t - 3 * kSplineVarianceS2) / 6 * start.jerk);
  }
  const auto lag_input = [&](const Vec3& before, const Vec3& after) -> Vec3 {
    return before + (after - before) / (1 - memory_);
  };
  const Vec3 earliest = lag_input(control_points_[0], control_points_[1]);
  const Vec3 earlier = lag_input(control_points_[1], control_points_[2]);
  first_lag_ = lag_input(control_points_[2], control_points_[3]);
  guide_.position = lag_input(earlier, first_lag_);
  guide_.velocity = (guide_.position - lag_input(earliest, earlier)) / kKnotStepS;
}

void MotionSmoother::move_guide(const Vec3& velocity) {
  guide_ = {guide_.position + kKnotStepS * velocity, velocity};
  first_lag_ += (1 - memory_) * (guide_.position - first_lag_);
  const Vec3 next = control_points_.back() + (1 - memory_) * (first_lag_ - control_points_.back());
  control_points_.push_back(next);
}

std::vector<Reference> MotionSmoother::finish(const MotionLimits& limits) {
  // The lags never quite arrive: the rest of the way is skipped once that costs only a part of each limit.
  const double skip_m =
      square(kKnotStepS) / 6 *
      std::min({limits.acceleration_mps2, limits.jerk_mps3 * kKnotStepS, limits.snap_mps4 * square(kKnotStepS)});
  const Vec3 end = guide_.position;
  const auto is_left = [&](const Vec3& point) { return (point - end).norm() > skip_m; };
  do {
    move_guide(Vec3::Zero());
  } while (is_left(control_points_.back()) || is_left(first_lag_));
  control_points_.back() = end;
  const auto arrival = std::find_if(control_points_.rbegin(), control_points_.rbegin() + 4,
                                    [&](const Vec3& point) { return (point - end).norm() > 1e-9; });
  control_points_.insert(control_points_.end(), 4 - (arrival - control_points_.rbegin()), end);

  std::vector<Reference> samples{start_};
  samples.reserve(control_points_.size());
  for (std::size_t i = 1; i + 4 <= control_points_.size(); ++i) {
    samples.push_back(knot_sample(&control_points_[i], start_.heading));
  }
  return samples;
}

}  // namespace myotis
