#pragma once

#include <deque>
#include <optional>

#include "myotis/localization/inertial/imu_fit.h"

namespace myotis {

/// While the LiDAR leads, decides when the IMU may be used again. One that soon fails again must wait for longer.
class ImuProbation {
 public:
  /// The LiDAR takes the lead. `misled` if the IMU gave no sign of its fault.
  void begin(Time time, bool misled);
  /// Takes each scan that the LiDAR located alone. Gives the calibration with which the IMU agrees with the recent
  /// ones: `current`, or one with another clock offset or mount.
  std::optional<GyroFit> review(const TrackedScan& tracked, const ImuHistory& imu, const GyroFit& current);

 private:
  std::deque<LidarMotion> path_;
  bool misled_ = false;
  Duration term_{};
  Time passed_ = Time::min();
  Interval refit_{std::chrono::seconds(1)};
};

}  // namespace myotis
