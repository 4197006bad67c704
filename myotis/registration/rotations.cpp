#include "myotis/registration/rotations.h"

#include <Eigen/Eigenvalues>
#include <cmath>

namespace myotis {

// Davenport's method: the quaternion is the leading eigenvector.
Quat nearest_rotation(const Mat3& matrix) {
  const Vec3 twist(matrix(2, 1) - matrix(1, 2), matrix(0, 2) - matrix(2, 0), matrix(1, 0) - matrix(0, 1));
  Eigen::Matrix4d gain;
  gain << matrix + matrix.transpose() - matrix.trace() * Mat3::Identity(), twist, twist.transpose(), matrix.trace();
  return Quat(Eigen::Vector4d(Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d>(gain).eigenvectors().col(3)));
}

Quat levelling(const Vec3& up) {
  const Vec3 axis = up.cross(Vec3::UnitZ());
  return exp_rotation(std::atan2(axis.norm(), up.z()) * (axis.isZero() ? Vec3::UnitX() : axis.normalized()));
}

Vec3 roll_pitch_yaw_deg(const Mat3& rotation) {
  // The roll is taken from what the yaw leaves, which stays right when x points straight up and the yaw is arbitrary.
  const double yaw = heading_of(rotation);
  const Mat3 rest = exp_rotation({0, 0, -yaw}) * rotation;
  return degrees(1) * Vec3(std::atan2(-rest(1, 2), rest(1, 1)), std::atan2(-rest(2, 0), rest(0, 0)), yaw);
}

}  // namespace myotis
