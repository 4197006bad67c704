#pragma once

#include "myotis/core/geometry.h"

// Decompositions by OpenCV, which has them compiled already.
namespace myotis {

/// A small motion: a rotation vector, then a translation.
using Twist = Eigen::Matrix<double, 6, 1>;
using TwistMatrix = Eigen::Matrix<double, 6, 6>;

/// The eigenvalues of a symmetric matrix, greatest first, and its unit eigenvectors as columns.
template <int Size>
struct Spectrum {
  Eigen::Matrix<double, Size, 1> values;
  Eigen::Matrix<double, Size, Size> vectors;
};

Spectrum<3> spectrum_of(const Mat3& symmetric);
Spectrum<6> spectrum_of(const TwistMatrix& symmetric);

/// Zero if `information` is singular.
TwistMatrix inverse_of(const TwistMatrix& information);

Mat3 nearest_rotation(const Mat3& matrix);

}  // namespace myotis
