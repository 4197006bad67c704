#pragma once

#include <array>
#include <deque>

#include "myotis/control/band_pass.h"
#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// Learns how late commands arrive: the shift that best lays the roll and pitch rates expected on those flown.
class DelayEstimator {
 public:
  static constexpr double kLongestS = 0.4;

  explicit DelayEstimator(double assumed_s);

  /// The rates are means over the `span_s` before `now`; `expected` is what they would be with no delay. Only free
  /// flight says anything about it.
  void observe(Time now, double span_s, const Vec2& expected, const Vec2& flown, bool in_free_flight);

  /// It changes smoothly.
  double delay_s() const { return delay_s_; }
  /// Whether the vehicle has moved enough to tell.
  bool is_learnt() const;

 private:
  static constexpr int kCandidates = 41;

  double best_fit_s() const;

  double delay_s_;
  BandPass<Vec2> expected_;
  BandPass<Vec2> flown_;
  /// Of `expected_`, the newest first.
  std::deque<std::pair<Time, Vec2>> history_;
  std::array<double, kCandidates> misfits_{};
  /// The integral of the squared rates that it has learnt from.
  double excitation_ = 0;
};

}  // namespace myotis
