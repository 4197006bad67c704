#pragma once

#include "myotis/io/recording/scan_of_cloud.h"
#include "myotis/replay/point_timing.h"

namespace myotis {

struct ReplayScan {
  /// On a clock without steps.
  LidarScan scan;
  /// It was logged without times for its points. Its pose is then given for the middle of its sweep, not the end.
  bool untimed = false;
  /// The time of that pose in the results.
  Time shown;
};

/// The recording's scans in order, without repeats and without those that are nearly empty.
Stream<ReplayScan> open_scans(const Recording& recording, double sweep_s, const PointTiming& timing,
                              Warnings& warnings);

/// The brightest that dust can be for this LiDAR, at most `limit`: well below the surfaces in the first scans.
/// Nothing if its intensities cannot tell.
std::optional<double> dust_intensity_for(const Stream<LidarScan>& scans, double limit);

}  // namespace myotis
