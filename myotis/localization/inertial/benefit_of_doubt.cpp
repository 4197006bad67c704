#include "myotis/localization/inertial/benefit_of_doubt.h"

#include <Eigen/Cholesky>
#include <cmath>

#include "myotis/registration/rotations.h"

namespace myotis {

ErrorStateFilter with_benefit_of_doubt(ErrorStateFilter filter, const OdometryConfig& told) {
  using namespace error_state;
  constexpr int kTold = 14;
  constexpr double kOddsOnTold = 50;
  /// Keeps what was told to be exact from dividing by zero.
  constexpr double kLeastVariance = 1e-10;
  using Told = Eigen::Matrix<double, kTold, 1>;
  if (!told.starts_at_rest) return filter;
  const Mat3 R_map_start = told.T_world_start.linear();
  const InertialState& state = filter.state();
  const OdometrySettings& settings = told.settings;

  // The mount's six errors, the start's tilt (that of gravity, less what the mount explains) and the six gains.
  Eigen::Matrix<double, kTold, kErrors> gradient = Eigen::Matrix<double, kTold, kErrors>::Zero();
  gradient.block<6, 6>(0, kMountRotation).setIdentity();
  gradient.block<2, 2>(6, kGravityTilt).setIdentity();
  gradient.block<2, 3>(6, kMountRotation) = R_map_start.topRows<2>();
  gradient.block<6, 6>(8, kGyroGain).setIdentity();
  const PoseCorrection to_mount = correction_between(filter.calibration().T_body_lidar, told.lidar.T_body_lidar);
  Told to_told;
  to_told << to_mount, (log_rotation(levelling(-state.gravity)) + R_map_start * to_mount.head<3>()).head<2>(),
      Vec3::Ones() - state.gyro_gain, Vec3::Ones() - state.accelerometer_gain;
  Told at_first;
  at_first << pose_covariance(radians(settings.mount_sigma_deg), settings.mount_sigma_m).diagonal(),
      Vec2::Constant(square(radians(settings.start_tilt_sigma_deg))),
      PoseCorrection::Constant(square(settings.imu_gain_sigma));

  const Eigen::Matrix<double, kErrors, kTold> cross = filter.covariance().lazyProduct(gradient.transpose());
  Eigen::Matrix<double, kTold, kTold> spread = gradient.lazyProduct(cross);
  spread.diagonal().array() += kLeastVariance;
  const auto factors = spread.llt();
  if (factors.info() != Eigen::Success) return filter;
  const Told pull = factors.solve(to_told);
  // The evidence is the density at the told values now, over that at first (the Savage-Dickey ratio).
  const double log_odds = ((at_first.array() + kLeastVariance).log().sum() - to_told.dot(pull)) / 2 -
                          factors.matrixLLT().diagonal().array().log().sum();
  Errors lean = cross.lazyProduct(pull) / (1 + std::exp(-log_odds) / kOddsOnTold);
  lean[kClock] = 0;
  filter.correct(lean);
  return filter;
}

}  // namespace myotis
