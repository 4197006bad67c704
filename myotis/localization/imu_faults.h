#pragma once

#include <array>

#include "myotis/core/readings.h"

namespace myotis {

struct ImuFaults {
  /// The gyro or the accelerometer repeats its last reading.
  bool frozen = false;
  /// An axis stays at the end of its range.
  bool gyro_clipped = false;
  bool accelerometer_clipped = false;
};

/// Finds axes that repeat a value for longer than their noise and their resolution explain.
class ImuFaultDetector {
 public:
  /// Takes every sample, in order.
  ImuFaults check(const ImuSample& sample);

 private:
  struct Axis {
    bool is_stuck(double reading);

    double last = 0;
    /// Samples in a row that repeated `last`.
    int run = 0;
    /// Totals over the runs that have ended, and were no fault.
    double repeats = 0;
    double changes = 0;
    bool stuck = false;
  };

  std::array<Axis, 3> gyro_;
  std::array<Axis, 3> accelerometer_;
};

}  // namespace myotis
