#pragma once

#include "myotis/replay/imu_calibration.h"

namespace myotis {

/// An IMU's samples beside the LiDAR's path, for judging guesses at how the two relate.
class ImuComparison {
 public:
  /// The IMU's clock can be tried within this of the clock that `samples` come with.
  static constexpr Duration kReach = std::chrono::seconds(2);

  /// One step of the path, and the IMU's means over it.
  struct Pair {
    Vec3 lidar_rates;
    Vec3 gyro;
    /// At the step's end. The acceleration is in the path's frame.
    Quat R_path_lidar;
    Vec3 acceleration;
    Vec3 accelerometer;
  };

  /// `path` must outlive it.
  ImuComparison(const std::vector<TimedPose>& path, const Stream<ImuSample>& samples);

  /// With `offset` added to the IMU's times. Steps in which either sensor has a gap are left out.
  std::vector<Pair> pairs(Duration offset) const;
  double rate_hz() const;

 private:
  /// Integrals up to `time`.
  struct Sums {
    Time time;
    Vec3 gyro = Vec3::Zero();
    Vec3 accelerometer = Vec3::Zero();
    double gaps_s = 0;
  };

  std::optional<Sums> means(Time from, Time to) const;

  const std::vector<TimedPose>& path_;
  std::vector<Sums> sums_;
};

using ImuPairs = std::vector<ImuComparison::Pair>;

// Mean disagreements; infinite for too few pairs. Those of the gyro are in rad/s.
/// Of the speed of turning, which does not depend on the mounting.
double turn_speed_misfit(const ImuPairs& pairs, double gyro_scale);
double gyro_misfit(const ImuPairs& pairs, const ImuCalibration& guess);
/// In m/s², with gravity wherever it fits best.
double accelerometer_misfit(const ImuPairs& pairs, const ImuCalibration& guess);

/// The specific force at rest, in the path's frame.
Vec3 felt_gravity(const ImuPairs& pairs, const ImuCalibration& guess);
Vec3 mean_gyro_error(const ImuPairs& pairs, const ImuCalibration& guess);

}  // namespace myotis
