#pragma once

#include <vector>

#include "myotis/localization/surface_patch.h"
#include "myotis/registration/point_to_plane.h"

namespace myotis {

/// A constraint, and the part of the map that it comes from.
struct PatchConstraint : PlaneConstraint {
  const SurfacePatch* patch = nullptr;
  bool inlier = false;
};

/// Finds the motions along which nearly all surfaces slide, such as along a corridor or about a round shaft. Errors in
/// thousands of normals would pass for knowledge of such a motion, so it is taken out of every gradient except those of
/// surfaces that clearly face it. Returns the directions of travel that too few surfaces face.
std::vector<Vec3> remove_false_constraints(std::vector<PatchConstraint>& constraints);

}  // namespace myotis
