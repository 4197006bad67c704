#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// The eigenvalues of a symmetric matrix, least first, and its unit eigenvectors as columns.
struct PrincipalAxes {
  Vec3 values;
  Mat3 axes;
};

PrincipalAxes principal_axes(const Mat3& symmetric);

}  // namespace myotis
