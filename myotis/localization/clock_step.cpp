#include "myotis/localization/clock_step.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr std::size_t kLeastReadingsBefore = 5;
constexpr Duration kMostArrivalJitter = std::chrono::milliseconds(25);
/// The odometry follows smaller steps by itself.
constexpr Duration kLeastStep = std::chrono::milliseconds(60);

Duration delay_of(const StampedArrival& reading) { return reading.arrival - reading.stamp; }

bool has_steady_delay(std::span<const StampedArrival> readings) {
  const auto [least, most] = std::ranges::minmax(readings, {}, delay_of);
  return delay_of(most) - delay_of(least) < kMostArrivalJitter;
}

}  // namespace

std::optional<Duration> clock_step_between(std::span<const StampedArrival> before,
                                           std::span<const StampedArrival> after) {
  if (before.size() < kLeastReadingsBefore || after.empty()) return std::nullopt;
  const Duration period = (before.back().stamp - before.front().stamp) / (std::ssize(before) - 1);
  const Duration step = after.front().stamp - before.back().stamp - period;
  const Duration lateness = after.front().arrival - before.back().arrival - period;
  if (std::chrono::abs(step) < kLeastStep || std::chrono::abs(lateness) > kMostArrivalJitter) return std::nullopt;
  return has_steady_delay(before) && has_steady_delay(after) ? std::optional(step) : std::nullopt;
}

Duration ClockStepRemover::shift_for(StampedArrival reading) {
  reading.stamp += shift_;
  const Duration step = clock_step_between(before_, {&reading, 1}).value_or(Duration());
  reading.stamp -= step;
  before_.push_back(reading);
  if (before_.size() > 2 * kLeastReadingsBefore) before_.erase(before_.begin());
  return shift_ -= step;
}

}  // namespace myotis
