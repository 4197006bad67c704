#pragma once

#include <deque>
#include <optional>

#include "myotis/core/time.h"
#include "myotis/links/mavlink/messages.h"

namespace myotis::mavlink {

/// Our clock as an autopilot is told it. That must be above zero, even before the mission's start.
inline Duration wire_time(Time time) { return time.time_since_epoch() + std::chrono::years(1); }

/// Finds how far the autopilot's clock is ahead of ours. Each exchange bounds that from both sides, since an answer is
/// made after its question was sent and before it arrives. The offset glides to the middle of the tightest recent
/// bounds, so delays that are lopsided or long do no harm as long as some are short.
class ClockSync {
 public:
  Timesync ask(Time now);
  /// An answer to someone else is ignored. If the autopilot's clock has jumped, as at a reboot, the sync starts anew
  /// and this returns true.
  bool on_answer(Time now, const Timesync& answer);

  bool synced() const;
  /// Of a reading that arrives `now`; never later than that. Nothing until synced(), or for a stamp that cannot be.
  std::optional<Time> time_of(Time now, std::uint64_t stamp_us);
  /// When the newest question to be answered was asked.
  std::optional<Time> last_answered() const { return last_answered_; }

 private:
  struct Bounds {
    Duration low, high;
  };

  std::deque<Time> questions_;
  std::deque<Bounds> exchanges_;
  Duration offset_{};
  std::optional<Time> last_answered_;
};

}  // namespace myotis::mavlink
