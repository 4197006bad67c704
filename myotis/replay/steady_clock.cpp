#include "myotis/replay/steady_clock.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr std::size_t kLeastSeen = 3;
constexpr Duration kLeastFarStep = std::chrono::seconds(3);
/// Readings in a row that must land on earlier ones, before that is called a step back.
constexpr int kLeastTaken = 2;

}  // namespace

/// The median of the last few, so that gaps do not count. It is the mean where stamps come in bursts.
Duration SteadyClock::period() const {
  std::vector<Duration> spans;
  for (auto later = seen_.rbegin(); std::next(later) != seen_.rend() && spans.size() < 4 * kLookAhead; ++later) {
    spans.push_back(later->first - std::next(later)->first);
  }
  Duration sum{};
  for (const Duration span : spans) sum += span;
  const Duration mean = sum / std::ssize(spans);
  std::ranges::sort(spans);
  const Duration median = spans[(spans.size() - 1) / 2];
  return 10 * median < mean && 10 * spans[spans.size() - 2] > mean ? mean : median;
}

/// No reading comes out of order by more.
Duration SteadyClock::far() const { return std::max(kLeastFarStep, static_cast<int>(window_) * period()); }

/// Its time has had a reading already, and another one.
bool SteadyClock::is_taken(const Reading& reading) const {
  const auto next = seen_.lower_bound(reading.stamp);
  if (next == seen_.end()) return false;
  if (next->first == reading.stamp) return next->second != reading.content;
  return next != seen_.begin() && next->first - std::prev(next)->first < period() * 3 / 2;
}

std::optional<Duration> SteadyClock::far_step(std::span<const Reading> ahead) const {
  const Reading& first = ahead.front();
  const Duration jump = first.stamp - newest();
  if (std::chrono::abs(jump) < kLeastFarStep || std::chrono::abs(jump) < far()) return std::nullopt;
  // The recorder's clock goes along with a true gap.
  if (first.arrival - before_.back().arrival > jump / 2 && jump > Duration()) return std::nullopt;

  Time last_before = newest();
  Time first_after = first.stamp;
  std::size_t after = 0;
  for (const Reading& reading : ahead) {
    if (std::chrono::abs(reading.stamp - first.stamp) < std::chrono::abs(reading.stamp - newest())) {
      first_after = std::min(first_after, reading.stamp);
      ++after;
    } else {
      last_before = std::max(last_before, reading.stamp);
    }
  }
  if (after < 2 || 3 * after < ahead.size()) return std::nullopt;
  return first_after - last_before - period();
}

std::optional<Duration> SteadyClock::near_step(std::span<const Reading> ahead) const {
  const std::vector<StampedArrival> after(ahead.begin(), ahead.end());
  if (const auto step = clock_step_between(before_, after)) return step;
  const bool goes_back =
      ahead.front().stamp < newest() && ahead.size() >= kLeastTaken &&
      std::ranges::is_sorted(ahead, {}, &Reading::stamp) &&
      std::ranges::all_of(ahead.first(kLeastTaken), [&](const Reading& one) { return is_taken(one); });
  return goes_back ? std::optional(ahead.front().stamp - newest() - period()) : std::nullopt;
}

SteadyClock::Shift SteadyClock::shift_for(std::span<const Reading> ahead) {
  last_step_ = {};
  Reading first = ahead.front();
  if (seen_.size() >= kLeastSeen) {
    const auto distance = [&](const Shift& shift) { return std::chrono::abs(first.stamp + shift.steady - newest()); };
    const bool straggles = distance(shift_) > kLeastFarStep && distance(shift_before_) < kLeastFarStep &&
                           first.stamp + shift_before_.steady < newest() && distance(shift_) > far();
    if (straggles) return shift_before_;

    std::vector<Reading> shifted(ahead.begin(), ahead.end());
    for (Reading& reading : shifted) reading.stamp += shift_.steady;
    std::optional<Duration> step = far_step(shifted);
    if (!step) step = near_step(shifted);
    if (step) {
      last_step_ = *step;
      shift_before_ = shift_;
      shift_ = {shift_.steady - *step, shift_.shown - std::min(*step, Duration())};
    }
  }
  first.stamp += shift_.steady;
  seen_.emplace(first.stamp, first.content);
  if (seen_.size() > window_) seen_.erase(seen_.begin());
  before_.push_back(first);
  if (before_.size() > kLookAhead) before_.erase(before_.begin());
  return shift_;
}

}  // namespace myotis
