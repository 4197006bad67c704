#include "myotis/replay/imu_calibration.h"

#include "myotis/replay/imu_comparison.h"
#include "myotis/replay/in_order.h"

namespace myotis {
namespace {

using namespace std::chrono_literals;

/// Disagreements of this size come from noise and biases.
constexpr double kGyroMisfitFloorRadps = 0.03;
constexpr double kAccelerometerMisfitFloorMps2 = 0.2;
/// Of the speed of turning: what a mounting that is wrong by some 8° leaves.
constexpr double kMostGyroMisfitShare = 0.14;
constexpr double kLeastImuRateHz = 20;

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

/// `centre`, unless some offset within `reach` of it has less than `share` of its misfit.
Duration best_offset(Duration centre, Duration reach, Duration step, double share,
                     const std::function<double(Duration)>& misfit) {
  Duration best = centre;
  double least = share * misfit(centre);
  for (Duration offset = centre - reach; offset <= centre + reach; offset += step) {
    if (const double found = misfit(offset); found < least) {
      least = found;
      best = offset;
    }
  }
  return best;
}

/// The 24 ways to mount a box squarely.
std::vector<Quat> square_mountings() {
  const auto quarters = [](const Vec3& count) { return exp_rotation(kPi / 2 * count); };
  std::vector<Quat> mountings;
  for (const Vec3& tip : {Vec3(0, 0, 0), Vec3(2, 0, 0), Vec3(1, 0, 0), Vec3(3, 0, 0), Vec3(0, 1, 0), Vec3(0, 3, 0)}) {
    for (const double turn : {0, 2, 1, 3}) mountings.push_back(quarters({0, 0, turn}) * quarters(tip));
  }
  return mountings;
}

void choose_mounting(const ImuPairs& pairs, ImuCalibration& calibration) {
  const auto misfit = [&](const ImuCalibration& guess) {
    return gyro_misfit(pairs, guess) / kGyroMisfitFloorRadps +
           accelerometer_misfit(pairs, guess) / kAccelerometerMisfitFloorMps2;
  };
  double least = 0.7 * misfit(calibration) - 0.3;
  ImuCalibration guess = calibration;
  guess.lidar_in_body.setZero();
  for (const Quat& mounting : square_mountings()) {
    guess.R_lidar_imu = mounting;
    if (const double found = misfit(guess); found < least) {
      least = found;
      calibration = guess;
    }
  }
}

/// Each choice stays as logged unless another fits clearly better.
std::optional<ImuCalibration> fit_imu(const ImuComparison& comparison, ImuCalibration calibration) {
  const auto speed_misfit = [&](Duration offset) {
    const ImuPairs pairs = comparison.pairs(offset);
    return std::min(turn_speed_misfit(pairs, 1), turn_speed_misfit(pairs, radians(1))) + kGyroMisfitFloorRadps / 4;
  };
  Duration offset = best_offset(0s, ImuComparison::kReach, 20ms, 0.6, speed_misfit);
  ImuPairs pairs = comparison.pairs(offset);
  if (turn_speed_misfit(pairs, 1) > 2 * turn_speed_misfit(pairs, radians(1)) + kGyroMisfitFloorRadps) {
    calibration.gyro_scale = radians(1);
  }
  double felt = 0;
  for (const ImuComparison::Pair& pair : pairs) felt += pair.accelerometer.norm() / static_cast<double>(pairs.size());
  if (felt < std::sqrt(kGravityMps2)) calibration.accelerometer_scale = kGravityMps2;
  choose_mounting(pairs, calibration);
  offset = best_offset(offset, 80ms, 1ms, offset == 0s ? 0.8 : 1, [&](Duration tried) {
    return gyro_misfit(comparison.pairs(tried), calibration) + kGyroMisfitFloorRadps / 10;
  });
  pairs = comparison.pairs(offset);

  const double allowed = kGyroMisfitFloorRadps + kMostGyroMisfitShare * turn_speed_misfit(pairs, 0);
  if (!std::isfinite(allowed) || gyro_misfit(pairs, calibration) > allowed) return std::nullopt;
  calibration.clock_offset += offset;
  calibration.gyro_bias = mean_gyro_error(pairs, calibration);
  const Vec3 gravity = felt_gravity(pairs, calibration);
  calibration.up = gravity.normalized();
  if (std::abs(gravity.norm() / kGravityMps2 - 1) > 0.1 || comparison.rate_hz() < kLeastImuRateHz)
    calibration.up.reset();
  return calibration;
}

void tell_repairs(const Recording& recording, const ImuCalibration& calibration, Warnings& warnings) {
  const auto tell = [&](const std::string& text) { warnings.add(recording.imu->name + ": " + text); };
  if (calibration.gyro_scale != 1) tell("the gyro is in degrees a second; converted");
  if (calibration.clock_offset != 0s) {
    tell(fmt::format("its clock differs from the LiDAR's; {:+.3f} s added", seconds(calibration.clock_offset)));
  }
  if (calibration.R_lidar_imu.angularDistance(ImuCalibration::as_logged(recording).R_lidar_imu) > 1e-6) {
    const Mat3 axes = calibration.R_lidar_imu.toRotationMatrix();
    const auto along = [&](int axis) {
      int index = 0;
      axes.col(axis).cwiseAbs().maxCoeff(&index);
      return fmt::format("{}{}", axes(index, axis) < 0 ? "-" : "", "xyz"[index]);
    };
    tell(fmt::format("its x, y and z lie along the LiDAR's {}, {} and {}, which TF does not say; turned", along(0),
                     along(1), along(2)));
  }
  if (!calibration.up) {
    tell("it feels no gravity in m/s² or g, or runs under 20 Hz; only its turning is used");
  } else if (calibration.accelerometer_scale != 1) {
    tell("the accelerometer is in g; converted");
  }
}

}  // namespace

ImuCalibration ImuCalibration::as_logged(const Recording& recording) {
  const Pose T_imu_lidar = recording.T_imu_lidar.value_or(Pose::Identity());
  const Quat R_lidar_imu = Quat(T_imu_lidar.linear()).conjugate();
  return {.R_lidar_imu = R_lidar_imu, .lidar_in_body = R_lidar_imu * T_imu_lidar.translation()};
}

std::optional<ImuCalibration> calibrate_imu(const Recording& recording, const std::vector<TimedPose>& path,
                                            Warnings& warnings) {
  for (const Duration clock_offset : clock_guesses(recording)) {
    ImuCalibration guess = ImuCalibration::as_logged(recording);
    guess.clock_offset = clock_offset;
    const ImuComparison comparison(path, open_imu(*recording.imu, {.clock_offset = clock_offset}, warnings));
    if (auto calibration = fit_imu(comparison, guess)) {
      tell_repairs(recording, *calibration, warnings);
      return calibration;
    }
  }
  warnings.add(recording.imu->name +
               ": is not used, as under a second of it fits the LiDAR's turning in any unit, on any clock or in any "
               "square mounting; record the transform between them on /tf_static");
  return std::nullopt;
}

Stream<ImuSample> open_imu(const Track<LoggedImu>& imu, const ImuCalibration& calibration, Warnings& warnings) {
  constexpr std::size_t kSamplesAhead = 2000;
  static constexpr double kLongestIntegratedS = 0.6;
  return [source = in_order(imu, kSamplesAhead, warnings), calibration,
          last = std::optional<ImuSample>()]() mutable -> std::optional<ImuSample> {
    std::optional<LoggedImu> logged = source();
    while (logged && !std::isfinite(logged->angular_velocity.norm() + logged->acceleration.norm())) logged = source();
    if (!logged) return std::nullopt;
    ImuSample sample{logged->stamp + calibration.clock_offset,
                     calibration.R_lidar_imu * (calibration.gyro_scale * logged->angular_velocity),
                     calibration.R_lidar_imu * (calibration.accelerometer_scale * logged->acceleration)};
    if (logged->attitude) {
      sample.attitude = *logged->attitude * calibration.R_lidar_imu.conjugate();
    } else if (last) {
      const double span_s = std::min(seconds(sample.time - last->time), kLongestIntegratedS);
      sample.attitude =
          (last->attitude * exp_rotation(span_s * (sample.angular_velocity - calibration.gyro_bias))).normalized();
    }
    return last = sample;
  };
}

}  // namespace myotis
