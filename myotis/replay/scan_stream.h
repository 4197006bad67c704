#pragma once

#include "myotis/core/readings.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// Drops the points that stand for no return, and works out the unit and origin of the points' times. A cloud without
/// usable times is taken at one instant, its stamp. `sweep_s` is as in ReplaySettings.
LidarScan scan_of(const LoggedCloud& logged, double sweep_s);

/// The recording's scans in order, without repeats and without those that are nearly empty.
Stream<LidarScan> open_scans(const Recording& recording, double sweep_s, Warnings& warnings);

/// The brightest that dust can be for this LiDAR, at most `limit`: well below the surfaces in the first scans.
/// Nothing if its intensities cannot tell.
std::optional<double> dust_intensity_for(const Stream<LidarScan>& scans, double limit);

}  // namespace myotis
