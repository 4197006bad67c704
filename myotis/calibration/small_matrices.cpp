#include "myotis/calibration/small_matrices.h"

#include <opencv2/core.hpp>

// OpenCV stores by rows and Eigen by columns, so each copy between them transposes.
namespace myotis {
namespace {

template <int Size>
Spectrum<Size> spectrum_by_opencv(const double* symmetric) {
  cv::Matx<double, Size, 1> values;
  cv::Matx<double, Size, Size> vectors;
  cv::eigen(cv::Matx<double, Size, Size>(symmetric), values, vectors);
  return {Eigen::Matrix<double, Size, 1>(values.val), Eigen::Matrix<double, Size, Size>(vectors.val)};
}

}  // namespace

Spectrum<3> spectrum_of(const Mat3& symmetric) { return spectrum_by_opencv<3>(symmetric.data()); }
Spectrum<6> spectrum_of(const TwistMatrix& symmetric) { return spectrum_by_opencv<6>(symmetric.data()); }

TwistMatrix inverse_of(const TwistMatrix& information) {
  const cv::Matx66d inverse = cv::Matx66d(information.data()).inv(cv::DECOMP_CHOLESKY);
  return TwistMatrix(inverse.val);
}

Mat3 nearest_rotation(const Mat3& matrix) {
  cv::Matx31d singular_values;
  cv::Matx33d u, vt;
  cv::SVD::compute(cv::Matx33d(matrix.data()), singular_values, u, vt);
  const cv::Matx33d rotation = u * cv::Matx33d::diag({1, 1, cv::determinant(u * vt) < 0 ? -1.0 : 1.0}) * vt;
  return Mat3(rotation.val);
}

}  // namespace myotis
