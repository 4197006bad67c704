#pragma once

#include <atomic>
#include <optional>
#include <utility>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

/// The only way from one stage to another: values in order, each available from a given time. One thread may post
/// while another takes, and neither ever waits.
template <class Value>
class Mailbox {
 public:
  explicit Mailbox(std::size_t capacity) : letters_(capacity) {}

  /// For the poster to ask.
  bool is_full() const {
    return posted_.load(std::memory_order_relaxed) - taken_.load(std::memory_order_acquire) == letters_.size();
  }

  /// Drops the value if the box is full.
  void post(Time available, Value value) {
    if (is_full()) {
      ++dropped_;
      return;
    }
    const std::size_t posted = posted_.load(std::memory_order_relaxed);
    letter(posted) = {available, std::move(value)};
    posted_.store(posted + 1, std::memory_order_release);
  }

  std::optional<Value> take(Time now) {
    if (!has_available(0, now)) return std::nullopt;
    const std::size_t taken = taken_.load(std::memory_order_relaxed);
    std::optional<Value> value = std::exchange(letter(taken).value, std::nullopt);
    taken_.store(taken + 1, std::memory_order_release);
    return value;
  }

  /// For a taker that has fallen behind: drops all but the `kept` newest of the values available.
  void skip_backlog(Time now, std::size_t kept) {
    while (has_available(kept, now) && take(now)) ++dropped_;
  }

  /// Any thread may ask.
  std::size_t dropped() const { return dropped_; }

 private:
  struct Letter {
    Time available;
    std::optional<Value> value;
  };

  Letter& letter(std::size_t count) { return letters_[count % letters_.size()]; }

  bool has_available(std::size_t behind_first, Time now) {
    const std::size_t count = taken_.load(std::memory_order_relaxed) + behind_first;
    return count < posted_.load(std::memory_order_acquire) && letter(count).available <= now;
  }

  std::vector<Letter> letters_;
  std::atomic<std::size_t> posted_ = 0;
  std::atomic<std::size_t> taken_ = 0;
  std::atomic<std::size_t> dropped_ = 0;
};

}  // namespace myotis
