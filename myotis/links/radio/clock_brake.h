#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <memory>
#include <string>

#include "myotis/core/team.h"
#include "myotis/core/time.h"

namespace myotis {

/// Lets a simulator stop the mission's clock, in itself and in its children, while a busy machine keeps it from
/// running. Otherwise its vehicles would fly on unsteered through every hiccup. It lives in shared memory.
class ClockBrake {
 public:
  /// The simulator's own, which lets the clock run until 0. Throws std::system_error.
  ClockBrake();
  /// Takes over a descriptor of the simulator's memory.
  explicit ClockBrake(int descriptor);
  ~ClockBrake();
  ClockBrake(const ClockBrake&) = delete;
  ClockBrake& operator=(const ClockBrake&) = delete;

  /// "NAME=VALUE" for a child's environment.
  std::string variable() const;
  /// Null unless a simulator started this process.
  static std::shared_ptr<ClockBrake> inherited();

  /// The time on a clock that `free_time()` would give without the brake. It never runs backwards.
  Time apply(const auto& free_time) const {
    const Time limit = shared_->limit;
    const Duration paused = shared_->paused;
    return std::min(free_time() - paused, limit);
  }

  /// Moves the limit on. A clock that stood at the old one goes on from there. For the simulator's one thread.
  void allow_until(Time limit, Time free_now);
  /// How long the clock has stood so far.
  Duration paused() const { return shared_->paused; }

  /// A UAV tells by when its next readings must have got through, or else the machine has held them up.
  void expect_readings(NodeId uav, Time by) { shared_->readings_due[uav] = by; }
  Time readings_due(NodeId uav) const { return shared_->readings_due[uav]; }

 private:
  struct Shared {
    std::atomic<Time> limit;
    std::atomic<Duration> paused;
    std::array<std::atomic<Time>, std::numeric_limits<NodeId>::max() + 1> readings_due;
  };

  int descriptor_;
  Shared* shared_ = nullptr;
};

}  // namespace myotis
