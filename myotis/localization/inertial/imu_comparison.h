#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/localization/imu_history.h"
#include "myotis/localization/tracked_scan.h"

namespace myotis {

/// An IMU's samples beside the path that the LiDAR found alone, for judging guesses at how the two relate.
class ImuComparison {
 public:
  /// How far from a first guess the clock offset can be tried.
  static constexpr Duration kReach = std::chrono::seconds(2);

  /// One step of the path, and the IMU's means over it.
  struct Pair {
    Vec3 lidar_rates;
    Vec3 gyro;
    /// At the step's end. The acceleration is in the map's frame.
    Quat R_map_lidar;
    Vec3 acceleration;
    Vec3 accelerometer;
  };

  /// `path` is in order, and not empty. `clock_offset` is the first guess.
  ImuComparison(std::span<const LidarMotion> path, const ImuHistory& imu, Duration clock_offset);

  /// With `clock_offset` added to the LiDAR's times. Steps in which either sensor has a gap or a fault are left out.
  std::vector<Pair> pairs(Duration clock_offset) const;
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

  std::vector<LidarMotion> path_;
  std::vector<Sums> sums_;
};

using ImuPairs = std::vector<ImuComparison::Pair>;

}  // namespace myotis
