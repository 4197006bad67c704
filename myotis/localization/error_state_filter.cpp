#include "myotis/localization/error_state_filter.h"

#include <algorithm>
#include <cmath>

#include "myotis/localization/principal_axes.h"

namespace myotis {
namespace {

// Where each error starts in the state.
constexpr int kAttitude = 0;
constexpr int kPosition = 3;
constexpr int kVelocity = 6;
constexpr int kGyroBias = 9;
constexpr int kAccelerometerBias = 12;
constexpr int kMapTilt = 15;

constexpr double kStartAttitudeSigma = 1e-4;
constexpr double kStartPositionSigmaM = 1e-3;
constexpr double kStartVelocitySigmaMps = 1e-3;
constexpr double kStartGyroBiasSigmaRadps = 0.002;
constexpr double kStartAccelerometerBiasSigmaMps2 = 0.02;

// Noise densities of readings that no IMU measured.
constexpr double kGuessedGyroNoise = 0.05;
constexpr double kGuessedAccelerometerNoise = 0.5;

constexpr double kLostAttitudeSigma = 0.03;
constexpr double kLostPositionSigmaM = 0.1;
constexpr double kLostVelocitySigmaMps = 0.5;

// Errors that all points of a scan share, so that no number of points averages them out.
constexpr double kScanTiltSigma = 2e-4;
constexpr double kScanHeadingSigma = 3e-5;
constexpr double kScanPositionSigmaM = 2e-3;

/// The share of a scan's variance of tilt that it leaves in the map.
constexpr double kMapDriftShare = 0.15;
/// New planes are laid down level, so a known tilt is left behind within about this distance.
constexpr double kMapRenewalM = 10;

/// The map is laid down from the estimate, so the two cannot be far apart however long the IMU alone has led.
constexpr double kMaxPositionSigmaM = 0.2;

}  // namespace

ErrorStateFilter::ErrorStateFilter(const OdometrySettings& settings, const InertialState& start)
    : settings_(settings), state_(start), covariance_(Covariance::Zero()) {
  covariance_.diagonal() << Vec3::Constant(square(kStartAttitudeSigma)), Vec3::Constant(square(kStartPositionSigmaM)),
      Vec3::Constant(square(kStartVelocitySigmaMps)), Vec3::Constant(square(kStartGyroBiasSigmaRadps)),
      Vec3::Constant(square(kStartAccelerometerBiasSigmaMps2)), Vec2::Zero();
}

void ErrorStateFilter::rest(Time time, const ImuStep& reading) {
  state_.time = time;
  if (reading.source != ImuSource::kSensor) return;
  const Vec3 gravity_felt = state_.orientation.conjugate() * Vec3(0, 0, kGravityMps2);
  ++rest_samples_;
  state_.gyro_bias += (reading.angular_velocity - state_.gyro_bias) / rest_samples_;
  state_.accelerometer_bias += (reading.acceleration - gravity_felt - state_.accelerometer_bias) / rest_samples_;
}

void ErrorStateFilter::restart(const InertialState& state) {
  constexpr double kUnmeasuredGyroBiasRadps = 0.005;
  constexpr double kUnmeasuredAccelerometerBiasMps2 = 0.1;
  *this = ErrorStateFilter(settings_, state);
  doubt();
  add_variance(kGyroBias, square(kUnmeasuredGyroBiasRadps));
  add_variance(kAccelerometerBias, square(kUnmeasuredAccelerometerBiasMps2));
}

void ErrorStateFilter::predict(const std::vector<ImuStep>& steps) {
  for (const ImuStep& step : steps) {
    propagate_covariance(step);
    state_.advance(step);
  }
  limit_position_variance();
}

void ErrorStateFilter::propagate_covariance(const ImuStep& step) {
  const double span_s = seconds(step.span);
  biases_frozen_ = step.guessed || step.source == ImuSource::kStandIn;
  const Mat3 bias_effect = (biases_frozen_ ? 0 : -span_s) * state_.orientation.toRotationMatrix();
  const Mat3 tilt_effect = -span_s * skew(state_.orientation * state_.specific_force(step));

  // F P F' for a sparse F, as twice (P F')'.
  const auto errors = [this](int first) { return covariance_.middleCols<3>(first); };
  for (int side = 0; side < 2; ++side) {
    errors(kPosition) += span_s * errors(kVelocity);
    errors(kVelocity) += errors(kAttitude).lazyProduct(tilt_effect.transpose());
    errors(kVelocity) += errors(kAccelerometerBias).lazyProduct(bias_effect.transpose());
    errors(kAttitude) += errors(kGyroBias).lazyProduct(bias_effect.transpose());
    covariance_.transposeInPlace();
  }

  const double gyro_noise = biases_frozen_ ? kGuessedGyroNoise : settings_.gyro_noise_radps_rthz;
  const double force_noise = biases_frozen_ ? kGuessedAccelerometerNoise : settings_.accelerometer_noise_mps2_rthz;
  add_variance(kAttitude, span_s * std::max(square(gyro_noise), step.gyro_jitter));
  add_variance(kVelocity, span_s * std::max(square(force_noise), step.accelerometer_jitter));
  add_variance(kGyroBias, span_s * square(settings_.gyro_walk_radps_rts));
  add_variance(kAccelerometerBias, span_s * square(settings_.accelerometer_walk_mps2_rts));
}

void ErrorStateFilter::add_variance(int first, double variance) {
  covariance_.diagonal().segment<3>(first).array() += variance;
}

void ErrorStateFilter::limit_position_variance() {
  const PrincipalAxes spread = principal_axes(covariance_.block<3, 3>(kPosition, kPosition));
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

Quat ErrorStateFilter::orientation_in_map() const {
  return exp_rotation({map_tilt_.x(), map_tilt_.y(), 0}) * state_.orientation;
}

Eigen::Matrix<double, 17, 6> ErrorStateFilter::covariance_with_scan_pose() const {
  Eigen::Matrix<double, 17, 6> cross = covariance_.leftCols<6>();
  cross.leftCols<2>() += covariance_.middleCols<2>(kMapTilt);
  return cross;
}

PoseMatrix ErrorStateFilter::scan_prior() const {
  const auto cross = covariance_with_scan_pose();
  PoseMatrix prior = cross.topRows<6>();
  prior.topRows<2>() += cross.middleRows<2>(kMapTilt);
  prior.diagonal() +=
      PoseCorrection(square(kScanTiltSigma), square(kScanTiltSigma), square(kScanHeadingSigma),
                     square(kScanPositionSigmaM), square(kScanPositionSigmaM), square(kScanPositionSigmaM));
  return prior;
}

void ErrorStateFilter::update(const PoseCorrection& correction, const PoseMatrix& covariance) {
  // The scan bears on the state only through the pose, so every error follows the pose's by linear regression.
  using Regression = Eigen::Matrix<double, 17, 6>;
  const PoseMatrix prior = scan_prior();
  const Regression regression = covariance_with_scan_pose().lazyProduct(inverse_of(prior));
  const Eigen::Matrix<double, 17, 1> error = regression.lazyProduct(correction);
  const Regression scaled = regression.lazyProduct(PoseMatrix(prior - covariance));
  const PoseMatrix bias_covariance = covariance_.block<6, 6>(kGyroBias, kGyroBias);
  covariance_ -= scaled.lazyProduct(regression.transpose());
  covariance_ = ((covariance_ + covariance_.transpose()) / 2).eval();

  state_.orientation = (exp_rotation(error.segment<3>(kAttitude)) * state_.orientation).normalized();
  state_.position += error.segment<3>(kPosition);
  state_.velocity += error.segment<3>(kVelocity);
  map_tilt_ += error.segment<2>(kMapTilt);
  if (biases_frozen_) {
    covariance_.block<6, 6>(kGyroBias, kGyroBias) = bias_covariance;
  } else {
    state_.gyro_bias += error.segment<3>(kGyroBias);
    state_.accelerometer_bias += error.segment<3>(kAccelerometerBias);
  }
}

void ErrorStateFilter::doubt() {
  add_variance(kAttitude, square(kLostAttitudeSigma));
  add_variance(kPosition, square(kLostPositionSigmaM));
  add_variance(kVelocity, square(kLostVelocitySigmaMps));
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

double ErrorStateFilter::position_sigma_m() const {
  return std::sqrt(principal_axes(covariance_.block<3, 3>(kPosition, kPosition)).values[2]) + excess_sigma_m_;
}

}  // namespace myotis
