#pragma once

#include <vector>

#include "myotis/io/recording/replay_settings.h"
#include "myotis/localization/tracked_scan.h"
#include "myotis/replay/scan_stream.h"

// Trials with the LiDAR alone on the first stretch of a recording.
namespace myotis {

/// The LiDAR's path, from the identity until it has turned enough to tell how the IMU is mounted. Only times and poses
/// are set. The recording must have a scan.
std::vector<LidarMotion> opening_path(const Recording& recording, const ReplaySettings& settings,
                                      const PointTiming& timing, Warnings& warnings);

/// For a recording without point times: the guess at them that makes the sharpest map.
PointTiming best_point_timing(const Recording& recording, const ReplaySettings& settings, Warnings& warnings);

}  // namespace myotis
