#pragma once

#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_settings.h"
#include "myotis/localization/pose_correction.h"

namespace myotis {

/// A Kalman filter on the errors of an InertialState: attitude, position, velocity and the two biases.
/// It also estimates how far the map nearby has tilted, which would otherwise pass for a bias and never be put right.
class ErrorStateFilter {
 public:
  ErrorStateFilter(const OdometrySettings& settings, const InertialState& start);

  const InertialState& state() const { return state_; }
  /// Takes the biases from the mean of the readings given here, during which the body has not moved.
  void rest(Time time, const ImuStep& reading);
  /// Starts afresh from a state that is only roughly known.
  void restart(const InertialState& state);
  void predict(const std::vector<ImuStep>& steps);

  /// The body's orientation as the map nearby would have it.
  Quat orientation_in_map() const;
  /// What is known of the pose that a scan will report, before it is matched.
  PoseMatrix scan_prior() const;
  /// Takes the mean and covariance that matching a scan made of scan_prior().
  void update(const PoseCorrection& correction, const PoseMatrix& covariance);

  /// Widens the uncertainty of the pose and the velocity, when a scan shows that they are not what they seemed.
  void doubt();
  /// Moves over to a part of the map in which the pose differs by `offset`. The body itself has not moved.
  void change_map(const PoseCorrection& offset);
  /// The map grew from a scan matched with `covariance`, `travel_m` further on than the last one.
  void on_map_extended(const PoseMatrix& covariance, double travel_m);

  /// In the worst direction.
  double position_sigma_m() const;

 private:
  using Covariance = Eigen::Matrix<double, 17, 17>;

  void propagate_covariance(const ImuStep& step);
  Eigen::Matrix<double, 17, 6> covariance_with_scan_pose() const;
  void add_variance(int first, double variance);
  void limit_position_variance();

  OdometrySettings settings_;
  InertialState state_;
  /// The x and y of a rotation vector, from the world to the map.
  Vec2 map_tilt_ = Vec2::Zero();
  Covariance covariance_;
  /// What limit_position_variance() has taken out since the position was last well known.
  double excess_sigma_m_ = 0;
  int rest_samples_ = 0;
  bool biases_frozen_ = false;
};

}  // namespace myotis
