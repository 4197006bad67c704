#pragma once

#include <algorithm>

namespace myotis {

/// The share of the way that a first-order lag of `lag_s` moves in a step of `span_s`.
inline double lag_share(double span_s, double lag_s) { return span_s / std::max(lag_s + span_s / 2, span_s); }

/// Two first-order lags against vibration, less a slow one against bias.
template <class Value>
class BandPass {
 public:
  BandPass(const Value& start, double fast_s, double slow_s)
      : fast_s_(fast_s), slow_s_(slow_s), once_(start), twice_(start), mean_(start) {}

  /// `span_s` must be positive.
  void add(const Value& value, double span_s) {
    once_ += lag_share(span_s, fast_s_) * (value - once_);
    twice_ += lag_share(span_s, fast_s_) * (once_ - twice_);
    mean_ += lag_share(span_s, slow_s_) * (twice_ - mean_);
  }

  Value swing() const { return twice_ - mean_; }
  const Value& mean() const { return mean_; }

 private:
  double fast_s_;
  double slow_s_;
  Value once_;
  Value twice_;
  Value mean_;
};

}  // namespace myotis
