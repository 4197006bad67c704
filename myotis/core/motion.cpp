#include "myotis/core/motion.h"

namespace myotis {

Reference Trajectory::at(Time time) const {
  if (time <= start) return samples.front();
  if (time >= end()) return samples.back();
  const auto index = static_cast<std::size_t>((time - start) / step);
  const Reference& a = samples[index];
  const Reference& b = samples[index + 1];
  const double step_s = seconds(step);
  const double s = seconds((time - start) % step) / step_s;
  // Cubic Hermite: a straight line between samples would cut every bend.
  const auto curve = [&](const Vec3& from, const Vec3& from_rate, const Vec3& to, const Vec3& to_rate) -> Vec3 {
    return from + s * s * (3 - 2 * s) * (to - from) + step_s * s * (1 - s) * ((1 - s) * from_rate - s * to_rate);
  };
  return {.position = curve(a.position, a.velocity, b.position, b.velocity),
          .velocity = curve(a.velocity, a.acceleration, b.velocity, b.acceleration),
          .acceleration = a.acceleration + s * (b.acceleration - a.acceleration),
          .jerk = a.jerk + s * (b.jerk - a.jerk),
          .heading = wrap_angle(a.heading + s * wrap_angle(b.heading - a.heading)),
          .heading_rate = a.heading_rate + s * (b.heading_rate - a.heading_rate)};
}

}  // namespace myotis
