#pragma once

#include <vector>

#include "myotis/localization/plane_map.h"
#include "myotis/localization/pose_correction.h"

namespace myotis {

struct ScanMatch {
  PoseCorrection correction = PoseCorrection::Zero();
  PoseMatrix covariance;
  int inliers = 0;
  std::vector<Vec3> degenerate_directions;
};

/// The most likely correction to the scan's pose, given the map and a prior of zero mean with covariance `prior`.
ScanMatch match_scan(const PlacedScan& scan, const PlaneMap& map, const PoseMatrix& prior);

/// The answer when there is nothing to match.
ScanMatch unmatched(const PoseMatrix& prior);

}  // namespace myotis
