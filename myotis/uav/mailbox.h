#pragma once

#include <deque>
#include <optional>
#include <utility>

#include "myotis/core/time.h"

namespace myotis {

/// The only way from one stage to another: values in order, each available from a given time.
template <class Value>
class Mailbox {
 public:
  void post(Time available, Value value) { letters_.emplace_back(available, std::move(value)); }

  std::optional<Value> take(Time now) {
    if (letters_.empty() || letters_.front().first > now) return std::nullopt;
    std::optional<Value> value = std::move(letters_.front().second);
    letters_.pop_front();
    return value;
  }

 private:
  std::deque<std::pair<Time, Value>> letters_;
};

}  // namespace myotis
