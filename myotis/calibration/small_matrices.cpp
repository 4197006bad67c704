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
Spectrum<6> spectrum_of(const PoseMatrix& symmetric) { return spectrum_by_opencv<6>(symmetric.data()); }

}  // namespace myotis
