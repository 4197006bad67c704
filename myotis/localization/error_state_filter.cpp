#include "myotis/localization/error_state_filter.h"

#include "myotis/localization/principal_axes.h"

namespace myotis {
namespace {

// Where each error starts in the state.
constexpr int kAttitude = 0;
constexpr int kPosition = 3;
constexpr int kVelocity = 6;
constexpr int kGyroBias = 9;
constexpr int kAccelerometerBias = 12;

constexpr double kStartAttitudeSigma = 1e-4;
constexpr double kStartPositionSigmaM = 1e-3;
constexpr double kStartVelocitySigmaMps = 1e-3;
constexpr double kStartGyroBiasSigmaRadps = 0.002;
constexpr double kStartAccelerometerBiasSigmaMps2 = 0.02;

// Noise densities of readings that no IMU measured.
constexpr double kGuessedGyroNoise = 0.05;
constexpr double kGuessedAccelerometerNoise = 0.5;

// Errors that all points of a scan share, so that no number of points averages them out.
constexpr float kScanTiltSigma = 2e-4;
constexpr float kScanHeadingSigma = 1e-4;
constexpr float kScanPositionSigmaM = 2e-3;

/// The map is laid down from the estimate, so the two cannot be far apart however long the IMU alone has led.
constexpr double kMaxPositionSigmaM = 0.2;

}  // namespace

ErrorStateFilter::ErrorStateFilter(const OdometrySettings& settings, const InertialState& start)
    : settings_(settings), state_(start), covariance_(Covariance::Zero()) {
  covariance_.diagonal() << Vec3::Constant(square(kStartAttitudeSigma)), Vec3::Constant(square(kStartPositionSigmaM)),
      Vec3::Constant(square(kStartVelocitySigmaMps)), Vec3::Constant(square(kStartGyroBiasSigmaRadps)),
      Vec3::Constant(square(kStartAccelerometerBiasSigmaMps2));
}

void ErrorStateFilter::rest(const ImuSample& sample) {
  const Vec3 gravity_felt = state_.orientation.conjugate() * Vec3(0, 0, kGravityMps2);
  ++rest_samples_;
  state_.time = sample.time;
  state_.gyro_bias += (sample.angular_velocity - state_.gyro_bias) / rest_samples_;
  state_.accelerometer_bias += (sample.acceleration - gravity_felt - state_.accelerometer_bias) / rest_samples_;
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

  const auto add_noise = [&](int first, double density) {
    covariance_.diagonal().segment<3>(first).array() += square(density) * span_s;
  };
  add_noise(kAttitude, biases_frozen_ ? kGuessedGyroNoise : settings_.gyro_noise_radps_rthz);
  add_noise(kVelocity, biases_frozen_ ? kGuessedAccelerometerNoise : settings_.accelerometer_noise_mps2_rthz);
  add_noise(kGyroBias, settings_.gyro_walk_radps_rts);
  add_noise(kAccelerometerBias, settings_.accelerometer_walk_mps2_rts);
}

void ErrorStateFilter::limit_position_variance() {
  const PrincipalAxes spread = principal_axes(covariance_.block<3, 3>(kPosition, kPosition));
  const double worst_sigma_m = std::sqrt(spread.values[2]);
  if (worst_sigma_m < kMaxPositionSigmaM / 2) excess_sigma_m_ = 0;
  if (worst_sigma_m <= kMaxPositionSigmaM) return;
  excess_sigma_m_ += worst_sigma_m - kMaxPositionSigmaM;

  const Vec3 scales = kMaxPositionSigmaM * spread.values.cwiseMax(square(kMaxPositionSigmaM)).cwiseSqrt().cwiseInverse();
  const Mat3 shrink = spread.axes * scales.asDiagonal() * spread.axes.transpose();
  for (int side = 0; side < 2; ++side) {
    covariance_.middleCols<3>(kPosition) = covariance_.middleCols<3>(kPosition).lazyProduct(shrink).eval();
    covariance_.transposeInPlace();
  }
}

PoseMatrix ErrorStateFilter::scan_prior() const {
  PoseMatrix prior = covariance_.topLeftCorner<6, 6>();
  prior.diagonal() += PoseCorrection(square(kScanTiltSigma), square(kScanTiltSigma), square(kScanHeadingSigma),
                                     square(kScanPositionSigmaM), square(kScanPositionSigmaM),
                                     square(kScanPositionSigmaM));
  return prior;
}

void ErrorStateFilter::update(const PoseCorrection& correction, const PoseMatrix& covariance) {
  // The scan bears on the state only through the pose, so every error follows the pose's by linear regression.
  using Regression = Eigen::Matrix<double, 15, 6>;
  const PoseMatrix prior = scan_prior();
  const Regression regression = covariance_.leftCols<6>().lazyProduct(inverse_of(prior));
  const Eigen::Matrix<double, 15, 1> error = regression.lazyProduct(correction);
  const Regression scaled = regression.lazyProduct(PoseMatrix(prior - covariance));
  const PoseMatrix bias_covariance = covariance_.bottomRightCorner<6, 6>();
  covariance_ -= scaled.lazyProduct(regression.transpose());
  covariance_ = ((covariance_ + covariance_.transpose()) / 2).eval();

  state_.orientation = (exp_rotation(error.segment<3>(kAttitude)) * state_.orientation).normalized();
  state_.position += error.segment<3>(kPosition);
  state_.velocity += error.segment<3>(kVelocity);
  if (biases_frozen_) {
    covariance_.bottomRightCorner<6, 6>() = bias_covariance;
  } else {
    state_.gyro_bias += error.segment<3>(kGyroBias);
    state_.accelerometer_bias += error.segment<3>(kAccelerometerBias);
  }
}

double ErrorStateFilter::position_sigma_m() const {
  return std::sqrt(principal_axes(covariance_.block<3, 3>(kPosition, kPosition)).values[2]) + excess_sigma_m_;
}

}  // namespace myotis
