#include "myotis/planning/trajectory/heading_profile.h"

#include <algorithm>
#include <cmath>

#include "myotis/planning/trajectory/speed_profile.h"

namespace myotis {
namespace {

/// A heading at the end of a step of kKnotStep, and its rate during that step.
struct Turn {
  double heading = 0;
  double rate = 0;

  /// One step of the quickest turn that stops at `target`.
  void step_towards(double target, const MotionLimits& limits) {
    const double error = wrap_angle(target - heading);
    const double speed =
        std::min(stopping_step_speed(std::abs(error), limits.heading_acceleration_radps2), limits.heading_rate_radps);
    const double change = limits.heading_acceleration_radps2 * kKnotStepS;
    rate = std::clamp(std::copysign(speed, error), rate - change, rate + change);
    heading += rate * kKnotStepS;
  }
};

}  // namespace

void assign_headings(std::vector<Reference>& samples, std::vector<double> wanted, const MotionLimits& limits) {
  // Chasing the headings backwards in time makes them early by as much as chasing them forwards makes them late.
  Turn backwards{wanted.back()};
  for (std::size_t i = wanted.size() - 1; i-- > 0;) {
    backwards.step_towards(wanted[i], limits);
    wanted[i] = backwards.heading;
  }
  // Samples lie in the middle of the steps, which makes the rate continuous.
  Turn turn{samples[0].heading + samples[0].heading_rate * kKnotStepS / 2, samples[0].heading_rate};
  const auto unfinished = [&] {
    return std::abs(wrap_angle(wanted.back() - turn.heading)) + std::abs(turn.rate) > 1e-9;
  };
  for (std::size_t i = 1; i < samples.size() || unfinished(); ++i) {
    if (i == samples.size()) samples.push_back(samples.back());
    turn.step_towards(wanted[std::min(i, wanted.size() - 1)], limits);
    samples[i].heading = wrap_angle(turn.heading - turn.rate * kKnotStepS / 2);
    samples[i].heading_rate = turn.rate;
  }
}

}  // namespace myotis
