#pragma once

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

/// Straight up by `height_m` from rest.
Trajectory takeoff_trajectory(Time start_time, const Reference& start, double height_m, const MotionLimits& limits);

/// Stops, and then climbs to `least_z` if it is below that.
Trajectory go_around_trajectory(Time start_time, const Reference& start, double least_z, const MotionLimits& limits);

/// Stops, and then sinks: briskly for `clear_drop_m`, and from there at landing speed to well below any floor that it
/// can expect. Touchdown ends it.
Trajectory landing_trajectory(Time start_time, const Reference& start, double clear_drop_m, const MotionLimits& limits);

}  // namespace myotis
