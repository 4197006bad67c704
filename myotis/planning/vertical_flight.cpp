#include "myotis/planning/vertical_flight.h"

#include "myotis/control/braking.h"
#include "myotis/planning/polyline.h"
#include "myotis/planning/trajectory/generator.h"

namespace myotis {
namespace {

constexpr double kClimbSpeedMps = 0.8;
constexpr double kBriskSinkMps = 1.2;
constexpr double kLandingSpeedMps = 0.45;
constexpr double kSlowDropM = 8;
constexpr double kLineSpacingM = 0.3;
constexpr double kLineCorridorM = 0.03;

std::vector<Waypoint> vertical_line(const Reference& start, double rise_m, double speed_mps) {
  std::vector<Waypoint> line;
  for (const Vec3& position :
       subdivided(std::array<Vec3, 2>{start.position, start.position + Vec3(0, 0, rise_m)}, kLineSpacingM)) {
    line.push_back({position, start.heading, speed_mps, kLineCorridorM});
  }
  return line;
}

/// Brakes, and from there flies the line that `line_from` gives for the place of rest.
template <class LineFrom>
Trajectory stop_and_fly(Time start_time, const Reference& start, const MotionLimits& limits,
                        const LineFrom& line_from) {
  const Trajectory braking = braking_trajectory(start_time, start, limits);
  const Reference& rest = braking.samples.back();
  Trajectory whole = generate_trajectory(start_time, rest, line_from(rest), limits);
  std::vector<Reference> stopping;
  for (Time time = start_time; time < braking.end(); time += whole.step) stopping.push_back(braking.at(time));
  whole.samples.insert(whole.samples.begin(), stopping.begin(), stopping.end());
  return whole;
}

}  // namespace

Trajectory takeoff_trajectory(Time start_time, const Reference& start, double height_m, const MotionLimits& limits) {
  return generate_trajectory(start_time, start, vertical_line(start, height_m, kClimbSpeedMps), limits);
}

Trajectory go_around_trajectory(Time start_time, const Reference& start, double least_z, const MotionLimits& limits) {
  return stop_and_fly(start_time, start, limits, [&](const Reference& rest) {
    return vertical_line(rest, std::max(least_z - rest.position.z(), 0.0), kClimbSpeedMps);
  });
}

Trajectory landing_trajectory(Time start_time, const Reference& start, double clear_drop_m,
                              const MotionLimits& limits) {
  return stop_and_fly(start_time, start, limits, [&](const Reference& rest) {
    std::vector<Waypoint> line = vertical_line(rest, -clear_drop_m - kSlowDropM, kLandingSpeedMps);
    for (Waypoint& waypoint : line) {
      if (waypoint.position.z() > rest.position.z() - clear_drop_m) waypoint.speed_limit_mps = kBriskSinkMps;
    }
    return line;
  });
}

}  // namespace myotis
