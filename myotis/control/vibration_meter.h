#pragma once

#include <cmath>
#include <optional>

#include "myotis/control/band_pass.h"
#include "myotis/core/readings.h"

namespace myotis {

/// The RMS, on one axis, of what an accelerometer feels that is too quick to be flight.
class VibrationMeter {
 public:
  /// Finite samples, in order of time.
  void add(const ImuSample& sample) {
    constexpr double kFlightS = 0.1;
    constexpr double kMemoryS = 1;
    const double span_s = last_ ? seconds(sample.time - *last_) : 0;
    if (!last_) flown_ = sample.acceleration;
    last_ = sample.time;
    if (span_s <= 0) return;
    flown_ += lag_share(span_s, kFlightS) * (sample.acceleration - flown_);
    power_ += lag_share(span_s, kMemoryS) * ((sample.acceleration - flown_).squaredNorm() / 3 - power_);
  }

  double rms_mps2() const { return std::sqrt(power_); }

 private:
  std::optional<Time> last_;
  Vec3 flown_ = Vec3::Zero();
  double power_ = 0;
};

}  // namespace myotis
