#pragma once

#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/localization/pose_correction.h"

namespace myotis {

/// A Kalman filter on the errors of an InertialState: attitude, position, velocity and the two biases.
class ErrorStateFilter {
 public:
  ErrorStateFilter(const OdometrySettings& settings, const InertialState& start);

  const InertialState& state() const { return state_; }
  /// Takes the biases from the mean of the samples given here, during which the body has not moved.
  void rest(const ImuSample& sample);
  void predict(const std::vector<ImuStep>& steps);

  /// What is known of the pose that a scan will report, before it is matched.
  PoseMatrix scan_prior() const;
  /// Takes the mean and covariance that matching a scan made of scan_prior().
  void update(const PoseCorrection& correction, const PoseMatrix& covariance);

  /// In the worst direction.
  double position_sigma_m() const;

 private:
  using Covariance = Eigen::Matrix<double, 15, 15>;

  void propagate_covariance(const ImuStep& step);
  void limit_position_variance();

  OdometrySettings settings_;
  InertialState state_;
  Covariance covariance_;
  /// What limit_position_variance() has taken out since the position was last well known.
  double excess_sigma_m_ = 0;
  int rest_samples_ = 0;
  bool biases_frozen_ = false;
};

}  // namespace myotis
