#pragma once

#include <chrono>
#include <cmath>

namespace myotis {

using Duration = std::chrono::nanoseconds;

/// The team's shared clock, zero when the mission starts. It has no now(): time is always an argument.
struct MissionClock {
  using duration = Duration;
};
using Time = std::chrono::time_point<MissionClock, Duration>;

inline double seconds(Duration duration) { return std::chrono::duration<double>(duration).count(); }
inline double seconds(Time time) { return seconds(time.time_since_epoch()); }
inline Duration duration_of(double span_s) { return Duration(std::llround(span_s * 1e9)); }
inline Time time_at(double time_s) { return Time(duration_of(time_s)); }

/// Paces a recurring job.
class Interval {
 public:
  explicit Interval(Duration period) : period_(period) {}

  /// True at the first call, and then whenever a period has passed since it was last true.
  bool due(Time now) {
    if (now < next_) return false;
    next_ = now + period_;
    return true;
  }

  /// Makes the next call of due() true.
  void expire() { next_ = Time::min(); }

 private:
  Duration period_;
  Time next_ = Time::min();
};

}  // namespace myotis
