#pragma once

#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

struct JournalLine {
  Time time;
  std::string text;
  bool warning = false;
};

/// What the threads have to tell the crew. Control does not write here itself, as there is a lock.
class Journal {
 public:
  void add(JournalLine line) {
    const std::scoped_lock lock(mutex_);
    lines_.push_back(std::move(line));
  }

  /// The lines after the first `read`, which it moves on.
  std::vector<JournalLine> since(std::size_t& read) const {
    const std::scoped_lock lock(mutex_);
    const auto first = static_cast<std::ptrdiff_t>(std::exchange(read, lines_.size()));
    return {lines_.begin() + first, lines_.end()};
  }

 private:
  mutable std::mutex mutex_;
  std::vector<JournalLine> lines_;
};

}  // namespace myotis
