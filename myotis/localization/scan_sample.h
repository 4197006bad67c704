#pragma once

#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// About `count` of the scan's valid points, spread evenly over the surfaces: the near ones are thinned and the far
/// ones, which are few and fix the attitude and a corridor's axis, are kept.
std::vector<LidarPoint> sample_scan(const LidarScan& scan, const Lidar& lidar, int count, Random& random);

}  // namespace myotis
