#include "myotis/onboard/period_histogram.h"

#include <algorithm>

namespace myotis {

void PeriodHistogram::tick(Time now) {
  if (last_) {
    const Duration period = now - *last_;
    ++bins_[std::min<std::size_t>(period / kBin, bins_.size() - 1)];
    ++count_;
    longest_ = std::max(longest_, period);
  }
  last_ = now;
}

Duration PeriodHistogram::quantile(double share) const {
  std::uint64_t below = 0;
  for (int bin = 0; bin + 1 < std::ssize(bins_); ++bin) {
    below += bins_[bin];
    if (static_cast<double>(below) >= share * static_cast<double>(count_)) return std::min((bin + 1) * kBin, longest_);
  }
  return longest_;
}

}  // namespace myotis
