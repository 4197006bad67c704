#include "myotis/comms/airtime.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr double kLeastBulkBytesPerS = 40;
constexpr double kMostBulkBytesPerS = 30'000;
constexpr double kDoublingTimeS = 0.4;
constexpr double kNarrowGrowthBytesPerS2 = 20;
constexpr double kMostCreditS = 0.1;

/// The channel was full if the node had to wait this long in the middle of its packets, or for any turn at all.
constexpr double kInterruptedS = 0.05;
constexpr double kPassedOverS = 0.35;

constexpr double kNarrowBytesPerS = 4000;
constexpr Duration kNarrowMemory = std::chrono::seconds(30);

}  // namespace

void Airtime::on_asked(Time now) {
  if (now <= last_asked_) return;
  const double waited_s = last_asked_ == Time::min() ? 0 : seconds(now - last_asked_);
  last_asked_ = now;

  const bool was_full = waited_s > (had_more_to_say_ ? kInterruptedS : kPassedOverS);
  // On a narrow channel one chunk outlasts a turn, so there only a long wait shows a queue.
  const bool must_back_off = is_narrow() ? waited_s > kPassedOverS : was_full;
  if (was_full && recent_bytes_ < kNarrowBytesPerS) narrow_until_ = now + kNarrowMemory;
  if (must_back_off) {
    bulk_bytes_per_s_ /= 2;
  } else if (!has_bulk_budget()) {
    bulk_bytes_per_s_ += waited_s * (is_narrow() ? kNarrowGrowthBytesPerS2 : bulk_bytes_per_s_ / kDoublingTimeS);
  }
  bulk_bytes_per_s_ = std::clamp(bulk_bytes_per_s_, kLeastBulkBytesPerS, kMostBulkBytesPerS);
  credit_bytes_ = std::min(credit_bytes_ + waited_s * bulk_bytes_per_s_, kMostCreditS * bulk_bytes_per_s_);
  recent_bytes_ *= std::exp(-waited_s);
}

void Airtime::on_answered(std::size_t bytes) {
  had_more_to_say_ = bytes > 0;
  recent_bytes_ += static_cast<double>(bytes);
}

}  // namespace myotis
