#pragma once

#include "myotis/io/recording/scan_of_cloud.h"

namespace myotis {

/// The recording's scans in order, without repeats and without those that are nearly empty.
Stream<LidarScan> open_scans(const Recording& recording, double sweep_s, Warnings& warnings);

/// The brightest that dust can be for this LiDAR, at most `limit`: well below the surfaces in the first scans.
/// Nothing if its intensities cannot tell.
std::optional<double> dust_intensity_for(const Stream<LidarScan>& scans, double limit);

}  // namespace myotis
