#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// A small change of the body's pose: a rotation vector about its origin, then a shift, both in the world's axes.
using PoseCorrection = Eigen::Matrix<double, 6, 1>;
/// A covariance of, or information on, a PoseCorrection.
using PoseMatrix = Eigen::Matrix<double, 6, 6>;

/// By blocks, which compiles far faster than a decomposition. `matrix` must be symmetric and positive definite.
inline PoseMatrix inverse_of(const PoseMatrix& matrix) {
  const Mat3 a_inverse = Mat3(matrix.topLeftCorner<3, 3>()).inverse();
  const Mat3 b = matrix.topRightCorner<3, 3>();
  const Mat3 a_inverse_b = a_inverse * b;
  const Mat3 schur_inverse = Mat3(matrix.bottomRightCorner<3, 3>() - b.transpose() * a_inverse_b).inverse();
  const Mat3 corner = -a_inverse_b * schur_inverse;
  PoseMatrix inverse;
  inverse << a_inverse - corner * a_inverse_b.transpose(), corner, corner.transpose(), schur_inverse;
  return (inverse + inverse.transpose()) / 2;
}

}  // namespace myotis
