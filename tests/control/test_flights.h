#pragma once

#include <memory>

#include "myotis/control/motion_smoother.h"
#include "myotis/core/random.h"

namespace myotis {

/// From rest at `from` to rest, with the acceleration at its limit in a new direction every second or two, and the
/// speed at its limit much of the time. The heading swings at up to 1 rad/s.
inline std::shared_ptr<const Trajectory> flight_at_the_limits(std::uint64_t seed, const Vec3& from = Vec3::Zero()) {
  const MotionLimits limits;
  Random random(seed);
  MotionSmoother smoother({.position = from}, Smoothing::within(limits));
  const auto head_for = [&](const Vec3& velocity, int steps) {
    for (int i = 0; i < steps; ++i) {
      const Vec3 change = velocity - smoother.guide().velocity;
      const double size = std::min(change.norm(), limits.acceleration_mps2 * kKnotStepS);
      smoother.move_guide(smoother.guide().velocity + size * change.normalized());
    }
  };
  for (int leg = 0; leg < 8; ++leg) {
    const Vec3 direction = random.direction();
    head_for(limits.speed_mps * Vec3(direction.x(), direction.y(), direction.z() / 2),
             5 + static_cast<int>(random.index(35)));
  }
  head_for(Vec3::Zero(), 21);
  Trajectory flight{Time(), kKnotStep, smoother.finish(limits)};
  const double swing_radps = 4 * kPi / seconds(flight.end());
  for (std::size_t i = 0; i < flight.samples.size(); ++i) {
    const double phase = swing_radps * kKnotStepS * static_cast<double>(i);
    flight.samples[i].heading = wrap_angle((1 - std::cos(phase)) / swing_radps);
    flight.samples[i].heading_rate = std::sin(phase);
  }
  return std::make_shared<const Trajectory>(flight);
}

inline std::shared_ptr<const Trajectory> jump_to(const Reference& place, Time start = Time()) {
  return std::make_shared<const Trajectory>(Trajectory{start, kKnotStep, {place}});
}

inline constexpr Duration kControlStep = std::chrono::milliseconds(10);

}  // namespace myotis
