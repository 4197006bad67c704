#include "myotis/localization/imu_faults.h"

#include <cmath>

namespace myotis {
namespace {

/// An axis without noise, as some simulators have, may rest at one value for good.
constexpr int kLeastChangesSeen = 50;
constexpr double kLeastChanceOfRun = 1e-7;
constexpr int kLeastFrozenRun = 10;
// No IMU's range ends below these.
constexpr double kLeastGyroRangeRadps = 1;
constexpr double kLeastAccelerometerRangeMps2 = 1.5 * kGravityMps2;

}  // namespace

bool ImuFaultDetector::Axis::is_stuck(double reading) {
  if (reading != last) {
    repeats += stuck ? 0 : run;
    ++changes;
    last = reading;
    run = 0;
    return stuck = false;
  }
  ++run;
  const double chance_of_repeat = (repeats + 1) / (repeats + 1 + changes);
  return stuck = changes >= kLeastChangesSeen && std::pow(chance_of_repeat, run) < kLeastChanceOfRun;
}

ImuFaults ImuFaultDetector::check(const ImuSample& sample) {
  ImuFaults faults;
  const auto is_clipped = [&](std::array<Axis, 3>& axes, const Vec3& reading, double least_range) {
    bool frozen = true;
    bool clipped = false;
    for (int i = 0; i < 3; ++i) {
      const bool stuck = axes[i].is_stuck(reading[i]);
      frozen &= stuck && axes[i].run >= kLeastFrozenRun;
      clipped |= stuck && std::abs(reading[i]) > least_range;
    }
    faults.frozen |= frozen;
    return clipped && !frozen;
  };
  faults.gyro_clipped = is_clipped(gyro_, sample.angular_velocity, kLeastGyroRangeRadps);
  faults.accelerometer_clipped = is_clipped(accelerometer_, sample.acceleration, kLeastAccelerometerRangeMps2);
  return faults;
}

}  // namespace myotis
