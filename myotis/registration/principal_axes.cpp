#include "myotis/registration/principal_axes.h"

#include <Eigen/Eigenvalues>

namespace myotis {

PrincipalAxes principal_axes(const Mat3& symmetric) {
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(symmetric);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace myotis
