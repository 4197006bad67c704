#include "myotis/registration/pose_correction.h"

#include <cmath>

#include "myotis/registration/principal_axes.h"

namespace myotis {

Pose corrected(const Pose& pose, const PoseCorrection& correction) {
  return make_pose(pose.translation() + correction.tail<3>(),
                   (exp_rotation(correction.head<3>()) * Quat(pose.linear())).normalized());
}

PoseCorrection correction_between(const Pose& from, const Pose& to) {
  PoseCorrection correction;
  correction << log_rotation(Quat(to.linear() * from.linear().transpose())), to.translation() - from.translation();
  return correction;
}

PoseMatrix pose_covariance(double turn_sigma, double shift_sigma_m) {
  PoseMatrix covariance = PoseMatrix::Zero();
  covariance.diagonal() << Vec3::Constant(square(turn_sigma)), Vec3::Constant(square(shift_sigma_m));
  return covariance;
}

double position_sigma_m(const PoseMatrix& covariance) {
  return std::sqrt(principal_axes(covariance.bottomRightCorner<3, 3>()).values[2]);
}

// By blocks, which compiles far faster than a decomposition.
PoseMatrix inverse_of(const PoseMatrix& matrix) {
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
