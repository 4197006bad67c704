#pragma once

#include <vector>

#include "myotis/localization/plane_map.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

struct ScanMatch {
  PoseCorrection correction = PoseCorrection::Zero();
  PoseMatrix covariance;
  /// Points that have a plane in their cell, and those of them that lie on it.
  int matches = 0;
  int inliers = 0;
  std::vector<Vec3> degenerate_directions;
  RangeBias::Evidence range_bias;
};

/// The most likely correction to the scan's pose, given the map and a prior of zero mean with covariance `prior`.
ScanMatch match_scan(const PlacedScan& scan, const PlaneMap& map, const PoseMatrix& prior,
                     PlaneAge age = PlaneAge::kAny);

PlacedScan corrected(PlacedScan scan, const PoseCorrection& correction);

/// How many points lie on their planes, within the noise.
int count_fits(const std::vector<PlaneMatch>& matches);

/// The answer when too few points lie on the map.
ScanMatch unmatched(const PoseMatrix& prior, int matches = 0);

}  // namespace myotis
