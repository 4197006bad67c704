#pragma once

#include <functional>
#include <span>
#include <vector>

#include "myotis/localization/lidar/feature.h"
#include "myotis/registration/pose_correction.h"

namespace myotis {

/// A pose, and how far off it may be.
struct PoseGuess {
  Pose T_map_lidar = Pose::Identity();
  double turn_sigma = 0;
  double shift_sigma_m = 0;
};

struct FeatureAlignment {
  Pose T_map_lidar = Pose::Identity();
  /// Points that lie on a plane or an edge.
  int inliers = 0;
  /// Higher the more points lie right on planes and edges, and the more directions these face.
  double fit = 0;
  std::vector<Vec3> degenerate_directions{Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()};
  PoseMatrix covariance = PoseMatrix::Zero();
  /// How far the points, and not the prior, decided the position: 0 to 1 in each direction.
  Mat3 scan_share = Mat3::Zero();
};

/// The feature for a point of the world that was measured at a given range.
using FeatureLookup = std::function<Feature(const Vec3&, double)>;

/// Moves the points, given in the LiDAR's frame, from `start` onto their features, by Gauss-Newton steps with a
/// tolerance that shrinks from the start's uncertainty to the points' noise. `prior` decides what the features leave
/// open.
FeatureAlignment align_to_features(std::span<const Vec3f> points, const FeatureLookup& lookup, const PoseGuess& start,
                                   const PoseGuess& prior, double range_sigma_m);

}  // namespace myotis
