#pragma once

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

/// The quickest stop that the emergency limits allow, straight along the line of flight.
Trajectory braking_trajectory(Time start_time, const Reference& start, const MotionLimits& limits);

}  // namespace myotis
