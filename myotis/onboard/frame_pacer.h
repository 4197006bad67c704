#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "myotis/core/time.h"

namespace myotis {

struct FrameCounts {
  long taken = 0;
  /// Short of the rate wanted, between the first taken and the last.
  long dropped = 0;
};

/// Holds one sensor's frames to a mean rate, and counts those that it falls short by.
class FramePacer {
 public:
  explicit FramePacer(Duration period) : period_(period) {}

  /// A sensor that keeps to the rate is never held up, however its frames bunch in twos.
  bool wants_one(Time now) const { return now >= next_; }

  void took(Time stamp, Time now) {
    next_ = std::max(next_, now - period_) + period_;
    if (!first_stamp_) first_stamp_ = stamp;
    ++counts_.taken;
    counts_.dropped = std::max(std::lround(seconds(stamp - *first_stamp_) / seconds(period_)) + 1 - counts_.taken, 0L);
  }

  const FrameCounts& counts() const { return counts_; }

 private:
  Duration period_;
  Time next_ = Time::min();
  std::optional<Time> first_stamp_;
  FrameCounts counts_;
};

}  // namespace myotis
