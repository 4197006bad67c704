#include "myotis/localization/lidar/attitude_history.h"

#include <algorithm>

#include "myotis/localization/imu_history.h"

namespace myotis {

void AttitudeHistory::add(Time time, const Quat& attitude) {
  if (!std::isnormal(attitude.norm()) || (!entries_.empty() && time <= entries_.back().time)) return;
  entries_.push_back({time, attitude.normalized()});
  while (entries_.size() > 2 && entries_[2].time < time - ImuHistory::kLength) entries_.pop_front();
}

std::optional<Quat> AttitudeHistory::at(Time time) const {
  constexpr Duration kHeldFor = std::chrono::milliseconds(60);
  constexpr Duration kLongestGap = std::chrono::milliseconds(600);
  if (entries_.empty()) return std::nullopt;
  const auto next = std::ranges::lower_bound(entries_, time, {}, &Entry::time);
  const Entry& before = next == entries_.begin() ? *next : *std::prev(next);
  const Entry& after = next == entries_.end() ? before : *next;
  if (before.time < after.time && after.time - before.time <= kLongestGap) {
    return before.attitude.slerp(seconds(time - before.time) / seconds(after.time - before.time), after.attitude);
  }
  const Entry& nearest = time - before.time < after.time - time ? before : after;
  return std::chrono::abs(nearest.time - time) <= kHeldFor ? std::optional(nearest.attitude) : std::nullopt;
}

}  // namespace myotis
