#pragma once

#include <deque>
#include <optional>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// The autopilot's recent attitudes.
class AttitudeHistory {
 public:
  /// Ignores an attitude that is not finite or out of order.
  void add(Time time, const Quat& attitude);
  /// Interpolated; nothing within a long gap, or well outside the samples.
  std::optional<Quat> at(Time time) const;

 private:
  struct Entry {
    Time time;
    Quat attitude;
  };

  std::deque<Entry> entries_;
};

}  // namespace myotis
