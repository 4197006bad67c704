#include "myotis/localization/degeneracy.h"

#include <array>
#include <cmath>

#include "myotis/registration/principal_axes.h"

namespace myotis {
namespace {

// A slope is the share of a point's motion that takes it off its plane.
constexpr double kWeakRmsSlope = 0.2;
constexpr double kFacingSlope = 0.1;
constexpr double kFacingTiltSigmas = 4;
constexpr int kMinFacingPoints = 4;

/// m' M m is the weighted sum of the squared distances that the motion m moves the points.
PoseMatrix motion_metric(const std::vector<PatchConstraint>& constraints) {
  double weight = 0;
  Vec3 first = Vec3::Zero();
  Mat3 second = Mat3::Zero();
  for (const PatchConstraint& constraint : constraints) {
    const Vec3 weighted = constraint.weight * constraint.arm;
    weight += constraint.weight;
    first += weighted;
    second.noalias() += weighted * constraint.arm.transpose();
  }
  PoseMatrix metric;
  metric << second.trace() * Mat3::Identity() - second, skew(first), -skew(first), weight * Mat3::Identity();
  return metric;
}

/// The principal shifts, then the principal turns, each turn with the shift that best hides it.
std::array<PoseCorrection, 6> principal_motions(const PoseMatrix& information) {
  const Mat3 of_shift = information.bottomRightCorner<3, 3>();
  const Mat3 coupling = information.bottomLeftCorner<3, 3>();
  const Mat3 shift_per_turn = -Mat3(of_shift + 1e-3 * of_shift.trace() * Mat3::Identity()).inverse() * coupling;
  const Mat3 shifts = principal_axes(of_shift).axes;
  const Mat3 turns = principal_axes(information.topLeftCorner<3, 3>() + coupling.transpose() * shift_per_turn).axes;
  std::array<PoseCorrection, 6> motions;
  for (int i = 0; i < 3; ++i) {
    motions[i] << Vec3::Zero(), shifts.col(i);
    motions[3 + i] << turns.col(i), shift_per_turn * turns.col(i);
  }
  return motions;
}

bool faces(const PatchConstraint& constraint, const PoseCorrection& motion) {
  if (!constraint.patch->proven) return false;
  const Vec3 moved = motion.head<3>().cross(constraint.arm) + motion.tail<3>();
  return square(constraint.gradient.dot(motion)) >
         square(kFacingSlope + kFacingTiltSigmas * constraint.patch->tilt_sigma) * moved.squaredNorm();
}

/// One plane is not enough: it may be an accident of where the rays fell.
bool is_supported(const PoseCorrection& motion, const std::vector<PatchConstraint>& constraints) {
  const SurfacePatch* first = nullptr;
  bool several_patches = false;
  int points = 0;
  for (const PatchConstraint& constraint : constraints) {
    if (!constraint.inlier || !faces(constraint, motion)) continue;
    if (first == nullptr) first = constraint.patch;
    several_patches |= constraint.patch != first;
    if (++points >= kMinFacingPoints && several_patches) return true;
  }
  return false;
}

}  // namespace

std::vector<Vec3> remove_false_constraints(std::vector<PatchConstraint>& constraints) {
  const PoseMatrix information = NormalEquations(constraints).information();
  PoseMatrix metric = motion_metric(constraints);
  std::vector<Vec3> degenerate;
  for (const PoseCorrection& motion : principal_motions(information)) {
    const PoseCorrection dual = metric.lazyProduct(motion);
    const double moved = motion.dot(dual);
    if (motion.dot(information.lazyProduct(motion)) >= square(kWeakRmsSlope) * moved) continue;

    const bool supported = is_supported(motion, constraints);
    const PoseCorrection unit_dual = dual / moved;
    for (PatchConstraint& constraint : constraints) {
      if (!supported || !faces(constraint, motion)) constraint.gradient -= constraint.gradient.dot(motion) * unit_dual;
    }
    // Removing the next motion must not bring this one back.
    metric -= dual * unit_dual.transpose();
    if (!supported && motion.head<3>().isZero()) degenerate.emplace_back(motion.tail<3>());
  }
  return degenerate;
}

}  // namespace myotis
