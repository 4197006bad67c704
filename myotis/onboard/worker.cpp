#include "myotis/onboard/worker.h"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <future>

#include "myotis/io/cpu_usage.h"

namespace myotis {

bool set_thread_priority(ThreadPriority priority) {
  // Below the kernel's interrupt threads, on which the links depend.
  constexpr sched_param kRealTimeLevel{40};
  const bool niced = setpriority(PRIO_PROCESS, gettid(), static_cast<int>(priority)) == 0;
  if (priority != ThreadPriority::kRealTime) return niced;
  return pthread_setschedparam(pthread_self(), SCHED_FIFO, &kRealTimeLevel) == 0;
}

Worker::Worker(std::string name, ThreadPriority priority, Duration period, std::function<void()> step, Instant first)
    : name_(std::move(name)) {
  std::promise<bool> granted;
  std::future<bool> answer = granted.get_future();
  thread_ = std::jthread([this, priority, period, first, work = std::move(step),
                          promised = std::move(granted)](const std::stop_token& stop) mutable {
    pthread_setname_np(pthread_self(), name_.c_str());
    promised.set_value(set_thread_priority(priority));
    repeat(stop, period, work, first);
    cpu_s_ = ThreadCpuMeter::thread_cpu_s();
  });
  has_its_priority_ = answer.get();
}

void Worker::repeat(const std::stop_token& stop, Duration period, const std::function<void()>& step, Instant next) {
  try {
    while (!stop.stop_requested()) {
      std::this_thread::sleep_until(next);
      const Duration late = std::chrono::steady_clock::now() - next;
      next += (late / period + 1) * period;
      step();
    }
  } catch (const std::exception& error) {
    thrown_ = error.what();
    failed_ = true;
  }
}

void Worker::stop() {
  thread_.request_stop();
  if (thread_.joinable()) thread_.join();
}

std::optional<std::string> Worker::failure() const {
  return failed_ ? std::optional(name_ + ": " + thrown_) : std::nullopt;
}

}  // namespace myotis
