#pragma once

#include <span>

#include "myotis/core/fields.h"
#include "myotis/core/motion.h"
#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_fix.h"

namespace myotis {

struct EstimatorSettings {
  /// False takes each fix as if it were of the present.
  bool compensate_latency = true;
  /// Time constants with which a fix's correction enters the state: the heading's, and all the rest's.
  double heading_blend_s = 0.2;
  double blend_s = 0.1;

  Fields fields() {
    return {{"compensate_latency", &compensate_latency},
            {"heading_blend_s", &heading_blend_s, 0.02, 5},
            {"blend_s", &blend_s, 0.02, 2}};
  }
};

/// The smooth, present state for control, from late odometry fixes and the IMU. Without fixes it reckons on.
class StateEstimator {
 public:
  /// The body is at rest at `T_world_start` when the first IMU sample is taken.
  StateEstimator(const EstimatorSettings& settings, const Pose& T_world_start);

  /// Samples and fixes that are not finite or out of order are ignored, as are fixes over ImuHistory::kLength late.
  void add_imu(const ImuSample& sample, ImuSource source = ImuSource::kSensor);
  void add_fix(const OdometryFix& fix);

  /// `now` is no earlier than the last sample. The state is continuous in time, whatever the fixes say. Beyond that
  /// sample it follows the `stand_ins`, and then holds the last reading.
  VehicleState state(Time now, std::span<const ImuSample> stand_ins = {}) const;

 private:
  /// By how much the state given out differs from the best estimate.
  struct Lag {
    Time time;
    Vec3 position = Vec3::Zero();
    Vec3 velocity = Vec3::Zero();
    /// A rotation vector in the world frame: x and y are tilt, z is heading.
    Vec3 rotation = Vec3::Zero();
  };

  InertialState predicted(const InertialState& from, Time to) const;
  Lag lag_at(Time time) const;

  EstimatorSettings settings_;
  ImuHistory imu_;
  InertialState best_;
  Lag lag_;
  Time last_fix_ = Time::min();
};

}  // namespace myotis
