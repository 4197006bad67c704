#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// A small change of a pose: a rotation vector about its origin, then a shift, both in the parent frame's axes.
using PoseCorrection = Eigen::Matrix<double, 6, 1>;
/// A covariance of, or information on, a PoseCorrection.
using PoseMatrix = Eigen::Matrix<double, 6, 6>;

Pose corrected(const Pose& pose, const PoseCorrection& correction);
PoseCorrection correction_between(const Pose& from, const Pose& to);

/// About how far `correction` moves points at `range_m`.
inline double displacement_m(const PoseCorrection& correction, double range_m) {
  return range_m * correction.head<3>().norm() + correction.tail<3>().norm();
}

/// The covariance of independent errors about and along each axis.
PoseMatrix pose_covariance(double turn_sigma, double shift_sigma_m);
/// In the worst direction.
double position_sigma_m(const PoseMatrix& covariance);

/// `matrix` must be symmetric and positive definite.
PoseMatrix inverse_of(const PoseMatrix& matrix);

}  // namespace myotis
