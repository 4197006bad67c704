#include "myotis/localization/inertial/error_state_filter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "myotis/registration/principal_axes.h"
#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

using namespace error_state;

constexpr double kMovingTiltSigma = radians(2);
constexpr double kRestingVelocitySigmaMps = 1e-3;
constexpr double kStartGyroBiasSigmaRadps = 0.03;
constexpr double kStartAccelerometerBiasSigmaMps2 = 0.3;
// How far the biases may shift once the rest is over, or while the IMU is left out.
constexpr double kShiftedGyroBiasSigmaRadps = 0.002;
constexpr double kShiftedAccelerometerBiasSigmaMps2 = 0.02;
/// Of a pose that is about to be tied to the LiDAR's.
constexpr double kUntiedVariance = 1;

// Noise densities of readings that no IMU measured.
constexpr double kGuessedGyroNoise = 0.05;
constexpr double kGuessedAccelerometerNoise = 0.5;
/// How far two clocks wander apart in a second.
constexpr double kClockWalkS = 5e-5;

constexpr double kLostAttitudeSigma = 0.03;
constexpr double kLostPositionSigmaM = 0.1;
constexpr double kLostVelocitySigmaMps = 0.5;
constexpr double kLostClockSigmaS = 0.005;

// Errors that all points of a scan share, so that no number of points averages them out.
constexpr double kScanTiltSigma = 2e-4;
constexpr double kScanHeadingSigma = 3e-5;
constexpr double kScanPositionSigmaM = 2e-3;

/// The share of a scan's variance of tilt that it leaves in the map.
constexpr double kMapDriftShare = 0.1;
/// New planes are laid down level, so a known tilt is left behind within about this distance.
constexpr double kMapRenewalM = 4;

/// The map is laid down from the estimate, so the two cannot be far apart however long the IMU alone has led.
constexpr double kMaxPositionSigmaM = 0.2;

Quat tilt_rotation(const Vec2& tilt) { return exp_rotation({tilt.x(), tilt.y(), 0}); }

/// How the acceleration in the map changes with the errors.
struct ForceGradients {
  ForceGradients(const InertialState& state, const ImuStep& step, const Vec3& start_force)
      : attitude(-skew(state.orientation * state.specific_force(step))),
        gravity_tilt(-skew(state.gravity).leftCols<2>()),
        bias(-state.orientation.toRotationMatrix() * state.accelerometer_gain.asDiagonal()),
        gain(state.orientation.toRotationMatrix() *
             (step.acceleration - state.accelerometer_bias - start_force).asDiagonal()) {}

  Mat3 attitude;
  Eigen::Matrix<double, 3, 2> gravity_tilt;
  Mat3 bias;
  Mat3 gain;
};

/// How each error follows those of the LiDAR's pose.
using Regression = Eigen::Matrix<double, kErrors, 6>;

Covariance spread_by(const Regression& regression, const PoseMatrix& covariance) {
  const Regression scaled = regression.lazyProduct(covariance);
  return scaled.lazyProduct(regression.transpose());
}

/// Held errors get no correction, as in Schmidt's filter. The body then turns to suit a mount that has not turned, and
/// leaves the pose that the scan found. Slight misses are mended by the next scan, but larger ones feed themselves: so
/// where `gained` says that the mount would turn far, it takes along what is tied to it.
Regression with_errors_held(Regression regression, Covariance covariance, const Covariance& gained,
                            const Errors& held) {
  constexpr double kSlightMiss = radians(0.3);
  for (int i = kMountRotation; i < kMountPosition; ++i) {
    if (held[i] == 0 || gained(i, i) < square(kSlightMiss)) continue;
    const Errors cross = covariance.col(i);
    const Errors tie = cross / cross[i];
    const Eigen::Matrix<double, 1, 6> change = regression.row(i);
    regression -= tie.lazyProduct(change);
    covariance -= tie.lazyProduct(cross.transpose());
  }
  regression.array().colwise() *= 1 - held.array();
  return regression;
}

}  // namespace

ErrorStateFilter::ErrorStateFilter(const OdometrySettings& settings, InertialState start, const Pose& T_body_lidar,
                                   bool at_rest)
    : settings_(settings),
      state_(std::move(start)),
      start_force_(state_.orientation.conjugate() * -state_.gravity),
      T_body_lidar_(T_body_lidar),
      clock_offset_s_(settings.clock_offset_s) {
  add_variance(kVelocity, square(kRestingVelocitySigmaMps));
  add_variance(kGyroBias, square(kStartGyroBiasSigmaRadps));
  add_variance(kAccelerometerBias, square(kStartAccelerometerBiasSigmaMps2));
  add_variance(kGyroGain, square(settings.imu_gain_sigma));
  add_variance(kAccelerometerGain, square(settings.imu_gain_sigma));
  add_variance(kMountRotation, square(radians(settings.mount_sigma_deg)));
  add_variance(kMountPosition, square(settings.mount_sigma_m));
  covariance_(kClock, kClock) = square(settings.clock_sigma_s);
  tie_to_lidar(Vec3::Zero());

  // The start tells where gravity points in the body's frame, so in the map's it errs as the attitude does.
  covariance_.middleCols<2>(kGravityTilt) = covariance_.middleCols<2>(kAttitude);
  covariance_.middleRows<2>(kGravityTilt) = covariance_.middleRows<2>(kAttitude);
  covariance_.diagonal().segment<2>(kGravityTilt).array() +=
      square(at_rest ? radians(settings.start_tilt_sigma_deg) : kMovingTiltSigma);
}

LidarCalibration ErrorStateFilter::calibration() const {
  const Errors sigmas = covariance_.diagonal().cwiseAbs().cwiseSqrt();
  return {T_body_lidar_, duration_of(clock_offset_s_), sigmas.segment<3>(kMountRotation),
          sigmas.segment<3>(kMountPosition), sigmas[kClock]};
}

/// The LiDAR's pose is known, so the body's is as uncertain as the calibration makes it.
void ErrorStateFilter::tie_to_lidar(const Vec3& rates) {
  covariance_.leftCols<6>().setZero();
  covariance_.topRows<6>().setZero();
  covariance_.diagonal().head<6>().setConstant(kUntiedVariance);
  ScanModel model = exact_scan_model(rates);
  model.prior += pose_covariance(kScanHeadingSigma, kScanPositionSigmaM);
  update(model, PoseCorrection::Zero(), PoseMatrix::Zero(), std::nullopt);
}

void ErrorStateFilter::rest(Time time, const ImuStep& reading) {
  const double span_s = seconds(time - std::exchange(state_.time, time));
  if (!std::exchange(resting_, true) || reading.source != ImuSource::kSensor) return;
  const double gyro_variance = std::max(square(settings_.gyro_noise_radps_rthz), reading.gyro_jitter) / span_s;
  const double force_variance =
      std::max(square(settings_.accelerometer_noise_mps2_rthz), reading.accelerometer_jitter) / span_s;
  // Not from the reading, whose noise would pass for evidence of the mount.
  ImuStep expected;
  expected.acceleration = state_.orientation.conjugate() * -state_.gravity + state_.accelerometer_bias;
  const ForceGradients force(state_, expected, start_force_);
  for (int axis = 0; axis < 3; ++axis) {
    observe(Errors::Unit(kGyroBias + axis), reading.angular_velocity[axis] - state_.gyro_bias[axis], gyro_variance);

    Errors gradient = Errors::Zero();
    gradient.segment<3>(kAttitude) = force.attitude.row(axis);
    gradient.segment<2>(kGravityTilt) = force.gravity_tilt.row(axis);
    gradient.segment<3>(kAccelerometerBias) = force.bias.row(axis);
    observe(gradient, -(state_.orientation * state_.specific_force(reading) + state_.gravity)[axis], force_variance);
  }
}

void ErrorStateFilter::observe(const Errors& gradient, double surprise, double variance) {
  const Errors cross = covariance_.lazyProduct(gradient);
  const double spread = gradient.dot(cross) + variance;
  covariance_ -= cross.lazyProduct(cross.transpose()) / spread;
  correct(cross * (surprise / spread));
}

void ErrorStateFilter::restart(Time time, const Pose& T_map_lidar, const Vec3& velocity, const Vec3& rates) {
  state_.time = time;
  state_.orientation =
      (tilt_rotation(-map_tilt_) * Quat(T_map_lidar.linear() * T_body_lidar_.linear().transpose())).normalized();
  state_.position = T_map_lidar.translation() - state_.orientation * T_body_lidar_.translation();
  state_.velocity = velocity - state_.orientation * rates.cross(T_body_lidar_.translation());
  excess_sigma_m_ = 0;
  covariance_.middleCols<3>(kVelocity).setZero();
  covariance_.middleRows<3>(kVelocity).setZero();
  tie_to_lidar(rates);
  doubt();
  add_variance(kGyroBias, square(kShiftedGyroBiasSigmaRadps));
  add_variance(kAccelerometerBias, square(kShiftedAccelerometerBiasSigmaMps2));
}

void ErrorStateFilter::recalibrate(const Quat& R_body_lidar, Duration clock_offset) {
  if (R_body_lidar.angularDistance(Quat(T_body_lidar_.linear())) > kScanTiltSigma) {
    add_variance(kMountRotation, square(radians(settings_.mount_sigma_deg)));
    T_body_lidar_.linear() = R_body_lidar.toRotationMatrix();
  }
  clock_offset_s_ = seconds(clock_offset);
}

void ErrorStateFilter::predict(const std::vector<ImuStep>& steps) {
  if (steps.empty()) return;
  if (std::exchange(resting_, false)) {
    add_variance(kGyroBias, square(kShiftedGyroBiasSigmaRadps));
    add_variance(kAccelerometerBias, square(kShiftedAccelerometerBiasSigmaMps2));
  }
  for (const ImuStep& step : steps) {
    propagate_covariance(step);
    state_.advance(step);
  }
  limit_position_variance();
}

void ErrorStateFilter::propagate_covariance(const ImuStep& step) {
  const double span_s = seconds(step.span);
  const bool has_rates = step.source == ImuSource::kSensor && step.has_rates();
  const bool has_force = step.source == ImuSource::kSensor && step.has_force();
  guessed_ |= !has_rates || !has_force;
  const ForceGradients force(state_, step, start_force_);
  const Mat3 R_map_body = state_.orientation.toRotationMatrix();
  const Mat3 gyro_bias_effect = -R_map_body * state_.gyro_gain.asDiagonal();
  const Mat3 gyro_gain_effect = R_map_body * (step.angular_velocity - state_.gyro_bias).asDiagonal();

  // F P F' for a sparse F, as twice (P F')'.
  const auto errors = [this](int first) { return covariance_.middleCols<3>(first); };
  const auto add_effect = [&](int on, int of, const Mat3& effect) {
    errors(on) += errors(of).lazyProduct(Mat3(span_s * effect.transpose()));
  };
  for (int side = 0; side < 2; ++side) {
    errors(kPosition) += span_s * errors(kVelocity);
    add_effect(kVelocity, kAttitude, force.attitude);
    errors(kVelocity) += span_s * covariance_.middleCols<2>(kGravityTilt).lazyProduct(force.gravity_tilt.transpose());
    if (has_force) {
      add_effect(kVelocity, kAccelerometerBias, force.bias);
      add_effect(kVelocity, kAccelerometerGain, force.gain);
    }
    if (has_rates) {
      add_effect(kAttitude, kGyroBias, gyro_bias_effect);
      add_effect(kAttitude, kGyroGain, gyro_gain_effect);
    }
    covariance_.transposeInPlace();
  }

  const double gyro_noise = has_rates ? settings_.gyro_noise_radps_rthz : kGuessedGyroNoise;
  const double force_noise = has_force ? settings_.accelerometer_noise_mps2_rthz : kGuessedAccelerometerNoise;
  // All of the jitter counts as noise. Tones mostly cancel between scans, but not while a rotor's speed aliases to
  // zero.
  add_variance(kAttitude, span_s * std::max(square(gyro_noise), step.gyro_jitter));
  add_variance(kVelocity, span_s * std::max(square(force_noise), step.accelerometer_jitter));
  add_variance(kGyroBias, span_s * square(settings_.gyro_walk_radps_rts));
  add_variance(kAccelerometerBias, span_s * square(settings_.accelerometer_walk_mps2_rts));
  if (covariance_(kClock, kClock) < square(settings_.clock_sigma_s)) {
    covariance_(kClock, kClock) += span_s * square(kClockWalkS);
  }
}

void ErrorStateFilter::add_variance(int first, double variance) {
  covariance_.diagonal().segment<3>(first).array() += variance;
}

void ErrorStateFilter::limit_position_variance() {
  // What the calibration adds to the body's position drops out of the LiDAR's, so only the rest is limited.
  const PrincipalAxes spread = principal_axes(exact_scan_model(Vec3::Zero()).prior.bottomRightCorner<3, 3>());
  const double worst_sigma_m = std::sqrt(spread.values[2]);
  if (worst_sigma_m < kMaxPositionSigmaM / 2) excess_sigma_m_ = 0;
  if (worst_sigma_m <= kMaxPositionSigmaM) return;
  excess_sigma_m_ += worst_sigma_m - kMaxPositionSigmaM;

  const Vec3 scales =
      kMaxPositionSigmaM * spread.values.cwiseMax(square(kMaxPositionSigmaM)).cwiseSqrt().cwiseInverse();
  const Mat3 shrink = spread.axes * scales.asDiagonal() * spread.axes.transpose();
  for (int side = 0; side < 2; ++side) {
    covariance_.middleCols<3>(kPosition) = covariance_.middleCols<3>(kPosition).lazyProduct(shrink).eval();
    covariance_.transposeInPlace();
  }
}

Pose ErrorStateFilter::in_map_nearby(const Pose& level) const {
  return make_pose(level.translation(), tilt_rotation(map_tilt_) * Quat(level.linear()));
}

ErrorStateFilter::ScanModel ErrorStateFilter::exact_scan_model(const Vec3& rates) const {
  const Mat3 R_map_body = state_.orientation.toRotationMatrix();
  const Vec3 arm = R_map_body * T_body_lidar_.translation();
  const Vec3 turning = R_map_body * rates;
  Eigen::Matrix<double, 6, kErrors> gradient = Eigen::Matrix<double, 6, kErrors>::Zero();
  gradient.leftCols<6>().setIdentity();
  gradient.block<2, 2>(0, kMapTilt).setIdentity();
  gradient.block<3, 3>(0, kMountRotation) = R_map_body;
  gradient.block<3, 3>(3, kAttitude) = -skew(arm);
  gradient.block<3, 3>(3, kMountPosition) = R_map_body;
  gradient.col(kClock) << turning, state_.velocity + turning.cross(arm);

  ScanModel model{covariance_.lazyProduct(gradient.transpose())};
  model.prior = gradient.lazyProduct(model.covariance_with_pose);
  return model;
}

ErrorStateFilter::ScanModel ErrorStateFilter::scan_model(const Vec3& rates, const PoseMatrix& noise) const {
  ScanModel model = exact_scan_model(rates);
  model.prior += noise;
  model.prior.diagonal() +=
      PoseCorrection(square(kScanTiltSigma), square(kScanTiltSigma), square(kScanHeadingSigma),
                     square(kScanPositionSigmaM), square(kScanPositionSigmaM), square(kScanPositionSigmaM));
  return model;
}

void ErrorStateFilter::update(const ScanModel& model, const PoseCorrection& correction, const PoseMatrix& covariance,
                              const std::optional<Excitation>& excitation) {
  Errors held = Errors::Zero();
  if (!excitation || guessed_) {
    held.tail<kErrors - kGravityTilt>().setOnes();
  } else {
    held.segment<3>(kGyroGain) = (!excitation->gyro_gain).cast<double>();
    held.segment<3>(kAccelerometerGain) = (!excitation->accelerometer_gain).cast<double>();
    held.segment<3>(kMountRotation) = (!excitation->mount_rotation).cast<double>();
    held.segment<3>(kMountPosition) = (!excitation->mount_position).cast<double>();
    held[kClock] = excitation->clock ? 0 : 1;
  }
  guessed_ = false;

  // The scan bears on the state only through the pose, so every error follows the pose's by linear regression.
  const Regression regression = model.covariance_with_pose.lazyProduct(inverse_of(model.prior));
  const PoseMatrix gained = model.prior - covariance;
  const Covariance if_none_held = spread_by(regression, gained);
  const Regression applied = with_errors_held(regression, covariance_ - if_none_held, if_none_held, held);
  // Held errors keep their covariance among themselves.
  covariance_.array() -= (if_none_held - spread_by(regression - applied, gained)).array() *
                         (1 - held.lazyProduct(held.transpose()).array());
  covariance_ = ((covariance_ + covariance_.transpose()) / 2).eval();
  correct(applied.lazyProduct(correction));
}

void ErrorStateFilter::correct(const Errors& error) {
  state_.orientation = (exp_rotation(error.segment<3>(kAttitude)) * state_.orientation).normalized();
  state_.position += error.segment<3>(kPosition);
  state_.velocity += error.segment<3>(kVelocity);
  map_tilt_ += error.segment<2>(kMapTilt);
  state_.gravity = tilt_rotation(error.segment<2>(kGravityTilt)) * state_.gravity;
  state_.gyro_bias += error.segment<3>(kGyroBias);
  state_.accelerometer_bias +=
      error.segment<3>(kAccelerometerBias) +
      error.segment<3>(kAccelerometerGain).cwiseProduct(start_force_).cwiseQuotient(state_.accelerometer_gain);
  state_.gyro_gain += error.segment<3>(kGyroGain);
  state_.accelerometer_gain += error.segment<3>(kAccelerometerGain);
  if (const PoseCorrection mount = error.segment<6>(kMountRotation); !mount.isZero(0))
    T_body_lidar_ = corrected(T_body_lidar_, mount);
  clock_offset_s_ += error[kClock];
}

void ErrorStateFilter::doubt() {
  add_variance(kAttitude, square(kLostAttitudeSigma));
  add_variance(kPosition, square(kLostPositionSigmaM));
  add_variance(kVelocity, square(kLostVelocitySigmaMps));
  covariance_(kClock, kClock) += square(std::min(kLostClockSigmaS, settings_.clock_sigma_s));
}

void ErrorStateFilter::change_map(const PoseCorrection& offset) {
  const Quat turn = exp_rotation({0, 0, offset[2]});
  map_tilt_ += offset.head<2>();
  state_.orientation = turn * state_.orientation;
  state_.velocity = turn * state_.velocity;
  state_.position += offset.tail<3>();
}

void ErrorStateFilter::on_map_extended(const PoseMatrix& covariance, double travel_m) {
  covariance_.block<2, 2>(kMapTilt, kMapTilt) += kMapDriftShare * covariance.topLeftCorner<2, 2>();
  map_tilt_ *= std::exp(-travel_m / kMapRenewalM);
}

PoseMatrix ErrorStateFilter::pose_covariance_at(const Vec3& rates) const {
  PoseMatrix covariance = exact_scan_model(rates).prior;
  const PrincipalAxes spread = principal_axes(covariance.bottomRightCorner<3, 3>());
  const double added = square(std::sqrt(spread.values[2]) + excess_sigma_m_) - spread.values[2];
  covariance.bottomRightCorner<3, 3>() += added * spread.axes.col(2) * spread.axes.col(2).transpose();
  return covariance;
}

}  // namespace myotis
