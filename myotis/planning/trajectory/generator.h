#pragma once

#include <span>

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"
#include "myotis/planning/trajectory/waypoint.h"

namespace myotis {

/// A quick flight along `path` that begins exactly at `start` and ends at rest at the last waypoint, facing its way.
/// It is a quartic spline sampled at its knots, every 0.1 s, and keeps to the limits and to the waypoints' corridors
/// and speed limits. The heading never slows it.
///
/// The path begins at `start.position`. If `start` moves so that the corridor or a speed limit cannot be kept, the
/// trajectory regains them with up to the emergency limits; check it for collisions. An empty path means "stop".
Trajectory generate_trajectory(Time start_time, const Reference& start, std::span<const Waypoint> path,
                               const MotionLimits& limits);

}  // namespace myotis
