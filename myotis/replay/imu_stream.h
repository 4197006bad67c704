#pragma once

#include "myotis/core/readings.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// What turns a logged IMU's readings into samples.
struct ImuConversion {
  /// Added to its stamps.
  Duration clock_shift{};
  double gyro_scale = 1;
  double accelerometer_scale = 1;
  /// If given, the attitude is integrated from the gyro with this bias and gain. Many drivers give theirs in other
  /// axes.
  std::optional<Vec3> gyro_bias;
  double gyro_gain = 1;
};

/// The samples in order, on a clock without steps, in SI units and in the IMU's own axes.
Stream<ImuSample> open_imu(const Track<LoggedImu>& imu, const ImuConversion& conversion, Warnings& warnings);

}  // namespace myotis
