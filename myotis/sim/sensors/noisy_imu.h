#pragma once

#include <optional>

#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig_errors.h"
#include "myotis/sim/sensors/vibration.h"

namespace myotis {

/// A gyro and an accelerometer, with white noise, drifting biases, wrong gains and the propellers' vibration.
class NoisyImu {
 public:
  NoisyImu(const SensorSettings& sensors, const VehicleSettings& vehicle, Random random, const RigErrors& errors = {});

  /// Call after every physics step; the sample is the mean over it. The attitude is left to the autopilot.
  ImuSample sample(Time time, const Quadrotor& body);

  /// The gyro's bias as a second's averaging at boot would find it.
  Vec3 calibrate_gyro();

 private:
  /// The three axes of one instrument.
  class Errors {
   public:
    Errors(const InertialNoise& model, const Vec3& further_bias, Random& random);
    Vec3 next(Random& random);

   private:
    double noise_;
    double decay_;
    double drift_step_;
    Vec3 bias_;
    Vec3 drift_ = Vec3::Zero();
  };

  Random random_;
  Errors gyro_;
  Errors accelerometer_;
  Vec3 gyro_gain_;
  Vec3 accelerometer_gain_;
  std::optional<Vibration> vibration_;
  /// Of `sensors.vibration`, which is a simpler one.
  double vibration_per_newton_;
  double thrust_coefficient_;
  double rotor_angle_ = 0;
};

}  // namespace myotis
