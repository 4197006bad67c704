#include "myotis/replay/imu_calibration.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "myotis/localization/inertial/imu_fit.h"
#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

constexpr Duration kShortestComparedPath = std::chrono::seconds(1);
using namespace std::chrono_literals;

constexpr double kLeastImuRateHz = 20;
/// Smaller errors of gain are left to the odometry, which tells them from biases.
constexpr double kLeastGainError = 0.04;
constexpr double kMostAccelerometerGainError = 0.25;

/// Guesses at the IMU's clock: as stamped, as the recorder received it, and as if both sensors started together.
std::vector<Duration> clock_guesses(const Recording& recording) {
  const std::optional<LoggedCloud> cloud = recording.clouds.open()();
  const std::optional<LoggedImu> imu = recording.imu->open()();
  if (!cloud || !imu) return {};
  const Duration together = cloud->stamp - imu->stamp;
  const Duration received = together - (cloud->log_time - imu->log_time);
  std::vector<Duration> guesses{0s};
  for (const Duration guess : {received, together}) {
    const auto is_near = [&](Duration other) { return std::chrono::abs(guess - other) < ImuComparison::kReach / 2; };
    if (std::ranges::none_of(guesses, is_near)) guesses.push_back(guess);
  }
  return guesses;
}

ImuComparison compare(const Track<LoggedImu>& imu, const ImuCalibration& guess, const std::vector<LidarMotion>& path,
                      Warnings& warnings) {
  constexpr int kMostSamples = 500'000;
  const Time from = path.front().time + guess.clock_offset - ImuComparison::kReach;
  const Time to = path.back().time + guess.clock_offset + ImuComparison::kReach;
  const Stream<ImuSample> samples = open_imu(imu, guess.conversion, warnings);
  ImuHistory history(to - from);
  int count = 0;
  for (auto sample = samples(); sample && sample->time < to && count < kMostSamples; sample = samples()) {
    if (sample->time > from) count += static_cast<int>(history.add(*sample, ImuSource::kSensor));
  }
  return {path, history, guess.clock_offset};
}

double usual_force(const ImuPairs& pairs) {
  std::vector<double> forces(pairs.size());
  std::ranges::transform(pairs, forces.begin(), [](const auto& pair) { return pair.accelerometer.norm(); });
  std::ranges::sort(forces);
  return forces[forces.size() / 2];
}

std::optional<ImuCalibration> fit_imu(const Track<LoggedImu>& imu, ImuCalibration calibration,
                                      const std::vector<LidarMotion>& path, Warnings& warnings) {
  ImuComparison comparison = compare(imu, calibration, path, warnings);
  const std::optional<GyroFit> gyro =
      fit_gyro(comparison, {calibration.clock_offset, Quat(calibration.T_imu_lidar.linear())});
  if (!gyro) return std::nullopt;

  ImuConversion& conversion = calibration.conversion;
  if (usual_force(comparison.pairs(gyro->clock_offset)) < std::sqrt(kGravityMps2)) {
    conversion.accelerometer_scale = kGravityMps2;
    comparison = compare(imu, calibration, path, warnings);
  }
  const AccelerometerFit accelerometer = fit_accelerometer(comparison, *gyro);
  const double gain_error = accelerometer.felt_gravity.norm() / kGravityMps2 - 1;
  const bool feels_gravity =
      std::abs(gain_error) < kMostAccelerometerGainError && comparison.rate_hz() >= kLeastImuRateHz;

  conversion.gyro_bias = gyro->bias;
  if (std::abs(gyro->gain - 1) > kLeastGainError) conversion.gyro_gain = gyro->gain;
  calibration.clock_offset = gyro->clock_offset;
  calibration.T_imu_lidar.linear() =
      (feels_gravity ? accelerometer.R_body_lidar : gyro->R_body_lidar).toRotationMatrix();
  calibration.up.reset();
  if (!feels_gravity) return calibration;
  calibration.up = accelerometer.felt_gravity.normalized();
  conversion.accelerometer_scale *= accelerometer.sign / (std::abs(gain_error) > kLeastGainError ? 1 + gain_error : 1);
  return calibration;
}

std::string mount_text(const Pose& T_imu_lidar) {
  constexpr double kLeastSquareCosine = 0.998;
  const Mat3 axes = T_imu_lidar.linear().transpose();
  if (axes.cwiseAbs().colwise().maxCoeff().minCoeff() < kLeastSquareCosine || axes.trace() > 2) {
    return fmt::format("the LiDAR is mounted at a roll, pitch and yaw of {:.1f}° from it",
                       fmt::join(roll_pitch_yaw_deg(T_imu_lidar.linear()), "°, "));
  }
  const auto along = [&](int axis) {
    int index = 0;
    axes.col(axis).cwiseAbs().maxCoeff(&index);
    return fmt::format("{}{}", axes(index, axis) < 0 ? "-" : "", "xyz"[index]);
  };
  return fmt::format("its x, y and z lie along the LiDAR's {}, {} and {}", along(0), along(1), along(2));
}

void tell_repairs(const std::string& name, const ImuCalibration& logged, const ImuCalibration& found,
                  Warnings& warnings) {
  const auto tell = [&](const std::string& text) { warnings.add(name + ": " + text); };
  const ImuConversion& conversion = found.conversion;
  if (conversion.gyro_scale != 1) tell("the gyro is in degrees a second; converted");
  if (conversion.gyro_gain != 1)
    tell(fmt::format("the gyro reads {:.2f} times its rates; scaled", 1 / conversion.gyro_gain));
  if (conversion.clock_shift != 0s || found.clock_offset != logged.clock_offset) {
    tell(fmt::format("its clock differs from the LiDAR's; {:+.3f} s added",
                     seconds(conversion.clock_shift - found.clock_offset)));
  }
  if (!found.T_imu_lidar.isApprox(logged.T_imu_lidar, 1e-6))
    tell(mount_text(found.T_imu_lidar) + ", which TF does not say; turned");
  if (!found.up) return tell("it feels no gravity in m/s² or g, or runs under 20 Hz; only its turning is used");
  if (conversion.accelerometer_scale < 0)
    tell("the accelerometer has the sign of gravity, not of the force that bears it; reversed");
  const double scale = std::abs(conversion.accelerometer_scale);
  if (scale > std::sqrt(kGravityMps2)) {
    tell("the accelerometer is in g; converted");
  } else if (scale != 1) {
    tell(fmt::format("the accelerometer reads {:.2f} times gravity; scaled", 1 / scale));
  }
}

}  // namespace

std::optional<ImuCalibration> calibrate_imu(const Recording& recording, const ImuCalibration& logged,
                                            const std::vector<LidarMotion>& path, Warnings& warnings) {
  for (const Duration clock_shift : clock_guesses(recording)) {
    for (const double gyro_scale : {1.0, radians(1)}) {
      ImuCalibration guess = logged;
      guess.conversion = {clock_shift, gyro_scale};
      if (auto found = fit_imu(*recording.imu, guess, path, warnings)) {
        tell_repairs(recording.imu->name, logged, *found, warnings);
        return found;
      }
    }
  }
  if (path.back().time - path.front().time < kShortestComparedPath) {
    warnings.add(recording.imu->name + ": is not used, as the recording is too short to check it against the LiDAR");
    return std::nullopt;
  }
  warnings.add(
      recording.imu->name +
      ": is not used, as it fits the LiDAR's turning in no unit, on no clock and in no mounting; check that the "
      "two are fixed to each other");
  return std::nullopt;
}

}  // namespace myotis
