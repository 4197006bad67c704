#pragma once

#include <optional>

#include "myotis/localization/imu_history.h"
#include "myotis/localization/inertial/error_state.h"
#include "myotis/localization/inertial/excitation.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/localization/odometry_settings.h"

namespace myotis {

/// A Kalman filter on the errors of an InertialState and of a LidarCalibration, in the frame of the LiDAR's map.
/// That frame is as wrong as the mount was at the start, so gravity's direction in it is estimated too. So is how far
/// the map nearby has tilted since, which would otherwise pass for a bias and never be put right.
class ErrorStateFilter {
 public:
  /// What a scan will report: the LiDAR's pose, as a PoseCorrection of the predicted one.
  struct ScanModel {
    /// Of each error with that pose.
    Eigen::Matrix<double, error_state::kErrors, 6> covariance_with_pose;
    PoseMatrix prior;
  };

  /// The map's origin is tied to the LiDAR's pose at `start`. Without `at_rest`, that pose is only roughly level.
  ErrorStateFilter(const OdometrySettings& settings, InertialState start, const Pose& T_body_lidar, bool at_rest);

  const InertialState& state() const { return state_; }
  LidarCalibration calibration() const;
  const error_state::Covariance& covariance() const { return covariance_; }

  /// Learns from a reading during which the body has not moved.
  void rest(Time time, const ImuStep& reading);
  void predict(const std::vector<ImuStep>& steps);
  /// Goes on from a pose in the map nearby and a velocity that the LiDAR found alone. `rates` are the body's.
  void restart(Time time, const Pose& T_map_lidar, const Vec3& velocity, const Vec3& rates);
  /// Takes a mount and a clock that were found by other means, and only roughly. Call restart() next.
  void recalibrate(const Quat& R_body_lidar, Duration clock_offset);

  /// The LiDAR's pose when the body has `state`: level, and as the map nearby would have it.
  Pose lidar_pose(const InertialState& state) const { return state.pose() * T_body_lidar_; }
  Pose in_map_nearby(const Pose& level) const;
  /// `rates` are the body's mean over the scan. `noise` is what all its points share, beyond the usual.
  ScanModel scan_model(const Vec3& rates, const PoseMatrix& noise) const;
  /// Takes the mean and covariance that matching a scan made of the model's prior. What `excitation` does not show is
  /// held still; without one, the biases are too.
  void update(const ScanModel& model, const PoseCorrection& correction, const PoseMatrix& covariance,
              const std::optional<Excitation>& excitation);

  /// Widens the uncertainty of the pose and the velocity, when a scan shows that they are not what they seemed.
  void doubt();
  /// Moves over to a part of the map in which the pose differs by `offset`. The body itself has not moved.
  void change_map(const PoseCorrection& offset);
  /// The map grew from a scan matched with `covariance`, `travel_m` further on than the last one.
  void on_map_extended(const PoseMatrix& covariance, double travel_m);

  /// Moves the estimate, and leaves its covariance as it is.
  void correct(const error_state::Errors& error);

  /// Of the LiDAR's pose, relative to the map nearby.
  PoseMatrix pose_covariance_at(const Vec3& rates) const;

 private:
  ScanModel exact_scan_model(const Vec3& rates) const;
  void tie_to_lidar(const Vec3& rates);
  void observe(const error_state::Errors& gradient, double surprise, double variance);
  void propagate_covariance(const ImuStep& step);
  void add_variance(int first, double variance);
  void limit_position_variance();

  OdometrySettings settings_;
  InertialState state_;
  /// The accelerometer's gains pivot about this force, so that holding them still does not unsettle its biases.
  Vec3 start_force_;
  Pose T_body_lidar_;
  double clock_offset_s_;
  /// The x and y of a rotation vector, from the map's frame to the map nearby.
  Vec2 map_tilt_ = Vec2::Zero();
  error_state::Covariance covariance_ = error_state::Covariance::Zero();
  /// What limit_position_variance() has taken out since the position was last well known.
  double excess_sigma_m_ = 0;
  bool resting_ = false;
  /// Some step since the last update was not measured.
  bool guessed_ = false;
};

}  // namespace myotis
