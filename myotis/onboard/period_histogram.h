#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "myotis/core/time.h"

namespace myotis {

/// The spread of the times between a loop's turns, in constant memory.
class PeriodHistogram {
 public:
  void tick(Time now);

  std::uint64_t count() const { return count_; }
  /// No shorter than `share` of the periods; too long by up to 0.1 ms. Zero if there are none.
  Duration quantile(double share) const;

 private:
  static constexpr Duration kBin = std::chrono::microseconds(100);

  /// The last takes all that are longer.
  std::vector<std::uint64_t> bins_ = std::vector<std::uint64_t>(2000);
  std::uint64_t count_ = 0;
  Duration longest_{};
  std::optional<Time> last_;
};

}  // namespace myotis
