#pragma once

#include <deque>
#include <map>
#include <span>
#include <vector>

#include "myotis/localization/clock_step.h"

namespace myotis {

/// Takes the steps out of one sensor's stamps, and tells them from gaps, repeats and readings that come out of order.
class SteadyClock {
 public:
  /// How many readings it wants to see at a time.
  static constexpr std::size_t kLookAhead = 12;

  struct Reading : StampedArrival {
    /// Equal for readings that repeat each other.
    double content = 0;
  };

  struct Shift {
    /// Added to a stamp, it gives a time that runs on evenly.
    Duration steady{};
    /// This undoes only the steps back, so that results keep the stamps' times wherever those are in order.
    Duration shown{};
  };

  /// Readings may be out of order by up to `window`.
  explicit SteadyClock(std::size_t window) : window_(window) {}

  /// For the first of `ahead`: the next readings as they were logged. Call it once for each.
  Shift shift_for(std::span<const Reading> ahead);
  /// How far the clock stepped ahead at that reading.
  Duration last_step() const { return last_step_; }

 private:
  Time newest() const { return seen_.rbegin()->first; }
  Duration period() const;
  Duration far() const;
  bool is_taken(const Reading& reading) const;
  std::optional<Duration> far_step(std::span<const Reading> ahead) const;
  std::optional<Duration> near_step(std::span<const Reading> ahead) const;

  std::size_t window_;
  Shift shift_;
  Shift shift_before_;
  Duration last_step_{};
  /// In steady time. The contents of the last `window_` readings, and the very last as they came.
  std::map<Time, double> seen_;
  std::vector<StampedArrival> before_;
};

}  // namespace myotis
