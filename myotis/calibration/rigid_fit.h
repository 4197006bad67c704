#pragma once

#include <span>

#include "myotis/calibration/small_matrices.h"

namespace myotis {

/// One point in two frames.
struct PointPair {
  Vec3 in_a;
  Vec3 in_b;
};

/// The T_a_b with the least squared distances (Kabsch's method).
Pose fit_rigid(std::span<const PointPair> pairs);

/// One standard deviation of a pose, about and along its worst axes.
struct PoseSigma {
  double rotation_deg = 0;
  double position_m = 0;
};

/// From the covariance of a rotation vector and then a position.
PoseSigma sigma_of(const PoseMatrix& covariance);

/// The angle of the rotation that takes one pose to the other.
double angle_between(const Pose& a, const Pose& b);

}  // namespace myotis
