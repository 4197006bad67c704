#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <thread>

#include "myotis/core/time.h"

namespace myotis {

/// The values are nice levels. kRealTime falls back on its own where real-time scheduling is not permitted.
enum class ThreadPriority { kRealTime = -15, kHigh = -10, kRaised = -5, kNormal = 0, kLow = 5, kLast = 10 };

/// For the calling thread, and those that it starts. False if the system does not permit it.
bool set_thread_priority(ThreadPriority priority);

/// A thread that calls `step` once a period, until it is stopped or `step` throws. Missed periods are not made up.
class Worker {
 public:
  using Instant = std::chrono::steady_clock::time_point;

  /// `name` is what `top -H` shows.
  Worker(std::string name, ThreadPriority priority, Duration period, std::function<void()> step,
         Instant first = std::chrono::steady_clock::now());

  /// Waits for the step under way.
  void stop();
  bool has_its_priority() const { return has_its_priority_; }
  /// "NAME: what it threw". Any thread may ask.
  std::optional<std::string> failure() const;
  /// After stop().
  double cpu_s() const { return cpu_s_; }

 private:
  void repeat(const std::stop_token& stop, Duration period, const std::function<void()>& step, Instant next);

  std::string name_;
  bool has_its_priority_ = false;
  std::string thrown_;
  std::atomic<bool> failed_ = false;
  double cpu_s_ = 0;
  std::jthread thread_;
};

}  // namespace myotis
