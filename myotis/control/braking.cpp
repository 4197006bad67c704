#include "myotis/control/braking.h"

#include <cmath>

#include "myotis/control/motion_smoother.h"

namespace myotis {
namespace {

std::vector<Reference> stop_with(Smoothing smoothing, const Reference& start, const MotionLimits& limits) {
  const double step_mps = limits.emergency_factor() * limits.acceleration_mps2 * kKnotStepS;
  MotionSmoother smoother(start, smoothing);
  while (smoother.guide().velocity.norm() > step_mps) {
    const Vec3 velocity = smoother.guide().velocity;
    smoother.move_guide(velocity - step_mps * velocity.normalized());
  }
  return smoother.finish(limits);
}

bool within_emergency_limits(const std::vector<Reference>& samples, const MotionLimits& limits) {
  const double factor = limits.emergency_factor();
  return std::ranges::adjacent_find(samples, [&](const Reference& a, const Reference& b) {
           return b.jerk.norm() > factor * limits.jerk_mps3 ||
                  (b.jerk - a.jerk).norm() > factor * limits.snap_mps4 * kKnotStepS;
         }) == samples.end();
}

void stop_turning(std::vector<Reference>& samples, const MotionLimits& limits) {
  const double step_radps = limits.heading_acceleration_radps2 * kKnotStepS;
  for (std::size_t i = 1; i < samples.size() || std::abs(samples.back().heading_rate) > 0; ++i) {
    if (i == samples.size()) samples.push_back(samples.back());
    const double rate = samples[i - 1].heading_rate;
    samples[i].heading_rate = rate - std::clamp(rate, -step_radps, step_radps);
    samples[i].heading = wrap_angle(samples[i - 1].heading + kKnotStepS * (rate + samples[i].heading_rate) / 2);
  }
}

}  // namespace

Trajectory braking_trajectory(Time start_time, const Reference& start, const MotionLimits& limits) {
  // Smoothing delays the stop, so it gets no more than this start needs.
  std::vector<Reference> samples;
  for (int tenths = 0; tenths < 10; ++tenths) {
    samples = stop_with({tenths / 10.0}, start, limits);
    if (within_emergency_limits(samples, limits)) break;
  }
  stop_turning(samples, limits);
  return {start_time, kKnotStep, std::move(samples)};
}

}  // namespace myotis
