#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

struct StampedArrival {
  /// By the sensor's clock, and by the receiver's.
  Time stamp;
  Time arrival;
};

/// How far the sensor's clock stepped ahead between two runs of readings, each in order of arrival. That shows only
/// where the readings go on arriving at their usual pace, and with a steady delay before and after.
std::optional<Duration> clock_step_between(std::span<const StampedArrival> before,
                                           std::span<const StampedArrival> after);

/// Takes the steps out of a sensor's stamps as its readings arrive.
class ClockStepRemover {
 public:
  /// What to add to this reading's stamp.
  Duration shift_for(StampedArrival reading);

 private:
  Duration shift_{};
  std::vector<StampedArrival> before_;
};

}  // namespace myotis
