#pragma once

#include <functional>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/random.h"
#include "myotis/planning/trajectory/waypoint.h"

namespace myotis::trajectory_paths {

using Waypoints = std::vector<Waypoint>;

/// Straight legs between the corners, with a waypoint every 0.4 m or less that faces along its leg.
inline Waypoints through(const std::vector<Vec3>& corners, double corridor_m = 0.5) {
  Waypoints path{{corners[0], 0, 4, corridor_m}};
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const Vec3 leg = corners[i] - corners[i - 1];
    const int parts = static_cast<int>(std::ceil(leg.norm() / 0.4));
    for (int part = 1; part <= parts; ++part) {
      path.push_back({corners[i - 1] + leg * part / parts, std::atan2(leg.y(), leg.x()), 4, corridor_m});
    }
  }
  return path;
}

/// A waypoint for every 0.4 m of x.
inline Waypoints along(const std::function<Vec3(double)>& curve, double length_m, double corridor_m) {
  Waypoints path;
  for (int i = 0; 0.4 * i <= length_m; ++i) path.push_back({curve(0.4 * i), 0, 4, corridor_m});
  return path;
}

inline Waypoints with_door(Waypoints path, const Vec3& door) {
  for (Waypoint& waypoint : path) {
    if ((waypoint.position - door).norm() < 0.65) waypoint = {waypoint.position, waypoint.heading, 0.4, 0.03};
  }
  return path;
}

/// Bends, climbs, sharp corners, reversals and narrows.
inline Waypoints random_path(Random& random) {
  Waypoints path{{random.normal3(50), 0, 4, 0.5}};
  Vec3 direction = random.direction();
  Vec3 bend = Vec3::Zero();
  for (std::size_t left = random.index(60); left > 0; --left) {
    Waypoint next = path.back();
    if (random.chance(0.1)) bend = random.normal3(0.15);
    if (random.chance(0.04)) direction = random.direction();
    if (random.chance(0.01)) direction = -direction;
    if (random.chance(0.1)) next.corridor_m = std::clamp(random.uniform(-0.1, 0.8), 0.03, 0.5);
    if (random.chance(0.1)) next.speed_limit_mps = std::clamp(random.uniform(-0.5, 8), 0.4, 4.0);
    if (random.chance(0.1)) next.heading = random.uniform(-kPi, kPi);
    direction = (direction + bend).normalized();
    next.position += random.uniform(0.2, 0.6) * direction;
    path.push_back(next);
  }
  return path;
}

/// How a trajectory keeps to its path, by trying every leg for every sample.
struct Excess {
  double corridor_m = -1;
  double speed_mps = -1;
};

inline Excess excess_over(const Waypoints& path, const std::vector<Reference>& samples) {
  Excess worst;
  for (const Reference& sample : samples) {
    Excess least{1e9, 1e9};
    for (std::size_t i = 0; i < path.size(); ++i) {
      const Waypoint& a = path[i == 0 ? 0 : i - 1];
      const Waypoint& b = path[i];
      const Vec3 nearest = nearest_on_segment(sample.position, a.position, b.position);
      const int tenths = (nearest - sample.position).norm() < 0.51 ? 10 : -1;
      for (int tenth = -1; tenth <= tenths; ++tenth) {
        const double share =
            tenth < 0 ? (nearest - a.position).norm() / ((b.position - a.position).norm() + 1e-12) : tenth / 10.0;
        const double outside_m = (a.position + share * (b.position - a.position) - sample.position).norm() -
                                 std::lerp(a.corridor_m, b.corridor_m, share);
        least.corridor_m = std::min(least.corridor_m, outside_m);
        if (outside_m > 0.005) continue;
        least.speed_mps =
            std::min(least.speed_mps, sample.velocity.norm() - std::lerp(a.speed_limit_mps, b.speed_limit_mps, share));
      }
    }
    worst = {std::max(worst.corridor_m, least.corridor_m), std::max(worst.speed_mps, least.speed_mps)};
  }
  return worst;
}

}  // namespace myotis::trajectory_paths
