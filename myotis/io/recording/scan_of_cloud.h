#pragma once

#include "myotis/core/readings.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// Drops the points that stand for no return or have a stray time, and works out the unit and origin of the points'
/// times. A cloud without usable times is taken at one instant, its stamp. `sweep_s` is as in ReplaySettings.
/// `period_s` is the time between scans, and matters only if they come at under 5 Hz.
LidarScan scan_of(const LoggedCloud& logged, double sweep_s, double period_s = 0);

}  // namespace myotis
