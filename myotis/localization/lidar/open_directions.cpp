#include "myotis/localization/lidar/open_directions.h"

#include <algorithm>

#include "myotis/registration/principal_axes.h"

namespace myotis {

std::vector<Vec3> free_open_directions(std::vector<PatchConstraint>& constraints) {
  constexpr double kWeakShare = 0.03;
  constexpr double kFacingCosine = 0.4;
  constexpr int kLeastFacing = 3;
  Mat3 normals = Mat3::Zero();
  for (const PatchConstraint& constraint : constraints) {
    const Vec3 normal = constraint.gradient.tail<3>();
    if (constraint.inlier && constraint.patch != nullptr) normals.noalias() += normal * normal.transpose();
  }
  const PrincipalAxes spread = principal_axes(normals);
  std::vector<Vec3> open;
  for (int axis = 0; axis < 2 && spread.values[axis] < kWeakShare * normals.trace(); ++axis) {
    const Vec3 direction = spread.axes.col(axis);
    const auto slope = [&](const PatchConstraint& point) { return point.gradient.tail<3>().dot(direction); };
    const auto faces = [&](const PatchConstraint& point) {
      return point.patch != nullptr && std::abs(slope(point)) > kFacingCosine;
    };
    const auto holds = [&](const PatchConstraint& point) { return point.inlier && faces(point); };
    const bool held = std::ranges::count_if(constraints, holds) >= kLeastFacing;
    if (!held) open.push_back(direction);
    for (PatchConstraint& point : constraints) {
      if (!held || !faces(point)) point.gradient.tail<3>() -= slope(point) * direction;
    }
  }
  return open;
}

}  // namespace myotis
