#pragma once

#include <vector>

#include "myotis/localization/pose_correction.h"
#include "myotis/localization/surface_patch.h"

namespace myotis {

/// One point's linearised distance from its plane.
struct PlaneConstraint {
  Vec3 arm;
  /// The change of the distance with the pose.
  PoseCorrection gradient = PoseCorrection::Zero();
  double distance_m = 0;
  double weight = 0;
  const SurfacePatch* patch = nullptr;
  bool inlier = false;
};

/// The sum of the weighted outer products of the gradients.
PoseMatrix information_of(const std::vector<PlaneConstraint>& constraints);

/// Finds the motions along which nearly all surfaces slide, such as along a corridor or about a round shaft. Errors in
/// thousands of normals would pass for knowledge of such a motion, so it is taken out of every gradient except those of
/// surfaces that clearly face it. Returns the directions of travel that too few surfaces face.
std::vector<Vec3> remove_false_constraints(std::vector<PlaneConstraint>& constraints);

}  // namespace myotis
