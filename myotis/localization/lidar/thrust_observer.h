#pragma once

#include <optional>

#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_fix.h"

namespace myotis {

/// Gives LiDAR-only fixes a velocity that is neither late nor noisy. It reckons from one fix to the next with the
/// specific force that the thrust should cause, and takes what that leaves unexplained for a bias of it.
class ThrustObserver {
 public:
  /// The sample holds the gyro's rates and the modelled specific force.
  void add(const ImuSample& sample) { model_.add(sample, ImuSource::kSensor); }
  /// Nothing before the first fix.
  std::optional<Vec3> position_at(Time time) const;
  /// Learns from where the body was in the middle of the scan that gave `fix`. Gives `fix` with its position smoothed,
  /// and its velocity and accelerometer bias filled in.
  OdometryFix completed(OdometryFix fix, Time middle);

 private:
  InertialState reckoned(Time time) const;

  ImuHistory model_;
  std::optional<InertialState> state_;
};

}  // namespace myotis
