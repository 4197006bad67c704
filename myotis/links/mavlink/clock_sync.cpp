#include "myotis/links/mavlink/clock_sync.h"

#include <algorithm>

namespace myotis::mavlink {
namespace {

constexpr std::size_t kOpenQuestions = 10;
constexpr std::size_t kExchangesToSync = 10;
/// Five seconds' worth, in which crystals drift apart by under half a millisecond.
constexpr std::size_t kExchangesKept = 50;
constexpr Duration kGlidePerExchange = std::chrono::microseconds(200);
constexpr Duration kClockJump = std::chrono::milliseconds(100);
constexpr Duration kOldestReading = std::chrono::seconds(2);
/// Keeps sums of times from overflowing.
constexpr std::int64_t kLatestStampNs = 1LL << 61;

}  // namespace

Timesync ClockSync::ask(Time now) {
  questions_.push_back(now);
  if (questions_.size() > kOpenQuestions) questions_.pop_front();
  return {0, now.time_since_epoch().count()};
}

bool ClockSync::on_answer(Time now, const Timesync& answer) {
  const Time asked{Duration(answer.asked_ns)};
  if (answer.answered_ns <= 0 || answer.answered_ns > kLatestStampNs || std::erase(questions_, asked) == 0)
    return false;
  last_answered_ = asked;
  const Time answered{Duration(answer.answered_ns)};
  Bounds bounds{answered - now, answered - asked};
  const bool jumped = !exchanges_.empty() && (bounds.low > exchanges_.back().high + kClockJump ||
                                              bounds.high < exchanges_.back().low - kClockJump);
  if (jumped) exchanges_.clear();

  const bool was_synced = synced();
  exchanges_.push_back(bounds);
  if (exchanges_.size() > kExchangesKept) exchanges_.pop_front();
  for (const Bounds& earlier : exchanges_) {
    bounds = {std::max(bounds.low, earlier.low), std::min(bounds.high, earlier.high)};
  }
  const Duration error = (bounds.low + bounds.high) / 2 - offset_;
  offset_ += was_synced ? std::clamp(error, -kGlidePerExchange, kGlidePerExchange) : error;
  return jumped;
}

bool ClockSync::synced() const { return exchanges_.size() >= kExchangesToSync; }

std::optional<Time> ClockSync::time_of(Time now, std::uint64_t stamp_us) {
  if (!synced() || stamp_us > kLatestStampNs / 1000) return std::nullopt;
  const Time stamp{std::chrono::microseconds(stamp_us)};
  const Time time = stamp - offset_;
  if (time > now + kClockJump || time < now - kOldestReading) return std::nullopt;
  // A reading, too, is made before it arrives, and there are many more of them than answers.
  Bounds& newest = exchanges_.back();
  newest.low = std::clamp(stamp - now, newest.low, std::max(newest.low, newest.high));
  return std::min(time, now);
}

}  // namespace myotis::mavlink
