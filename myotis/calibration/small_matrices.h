#pragma once

#include "myotis/registration/pose_correction.h"

// Decompositions by OpenCV, which has them compiled already.
namespace myotis {

/// The eigenvalues of a symmetric matrix, greatest first, and its unit eigenvectors as columns.
template <int Size>
struct Spectrum {
  Eigen::Matrix<double, Size, 1> values;
  Eigen::Matrix<double, Size, Size> vectors;
};

Spectrum<3> spectrum_of(const Mat3& symmetric);
Spectrum<6> spectrum_of(const PoseMatrix& symmetric);

}  // namespace myotis
