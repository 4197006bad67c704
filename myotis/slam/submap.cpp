#include "myotis/slam/submap.h"

#include <algorithm>
#include <cmath>

#include "myotis/registration/principal_axes.h"

namespace myotis {

PoseDoubt PoseDoubt::of(const PoseMatrix& covariance) {
  const double half_difference = (covariance(0, 0) - covariance(1, 1)) / 2;
  const double tilt_variance = covariance(1, 1) + half_difference + std::hypot(half_difference, covariance(0, 1));
  const auto [variances, axes] = principal_axes(covariance.bottomRightCorner<3, 3>());
  return {std::sqrt(covariance(2, 2)), std::sqrt(tilt_variance), std::sqrt(std::max(variances[1], 0.0)),
          std::sqrt(variances[2] - variances[1]) * axes.col(2)};
}

PoseMatrix PoseDoubt::covariance() const {
  // Keeps a doubt that was rounded to nothing from becoming infinite information.
  constexpr double kLeastTurnSigma = 1e-5;
  constexpr double kLeastShiftSigmaM = 1e-3;
  PoseMatrix covariance =
      pose_covariance(std::max(tilt_sigma, kLeastTurnSigma), std::max(shift_sigma_m, kLeastShiftSigmaM));
  covariance(2, 2) = square(std::max(heading_sigma, kLeastTurnSigma));
  covariance.bottomRightCorner<3, 3>() += slide_m * slide_m.transpose();
  return covariance;
}

}  // namespace myotis
