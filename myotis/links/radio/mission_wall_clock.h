#pragma once

#include <chrono>

#include "myotis/core/time.h"
#include "myotis/links/radio/clock_brake.h"

namespace myotis {

/// The instant at which mission time is 0. All members of a team are given the same.
using MissionStart = std::chrono::sys_time<std::chrono::milliseconds>;

/// Mission time for a process in the real world. It reads the system clock once and counts on with the monotonic one,
/// so it never jumps. It is negative before the start. Any thread may ask.
class MissionWallClock {
 public:
  explicit MissionWallClock(MissionStart start, std::shared_ptr<ClockBrake> brake = ClockBrake::inherited())
      : zero_(std::chrono::steady_clock::now() - (std::chrono::system_clock::now() - start)),
        brake_(std::move(brake)) {}

  Time now() const {
    return brake_ ? brake_->apply([this] { return free_now(); }) : free_now();
  }
  /// As if no simulator had ever stopped it: for measuring the computer.
  Time free_now() const { return Time(std::chrono::steady_clock::now() - zero_); }
  /// For sleep_until().
  std::chrono::steady_clock::time_point instant_of(Time time) const {
    return zero_ + (brake_ ? free_now() + (time - now()) : time).time_since_epoch();
  }

 private:
  std::chrono::steady_clock::time_point zero_;
  std::shared_ptr<ClockBrake> brake_;
};

}  // namespace myotis
