#include "myotis/control/delay_estimator.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr double kRateSmoothingS = 0.025;
constexpr double kRateBiasS = 0.5;
/// Slower rates are mostly the answer to noise, which comes before the command and not after it.
constexpr double kTellingRateRadps = 0.06;
constexpr double kDelayMemoryS = 10;
constexpr double kDelayBlendS = 0.15;
// In rad²/s: from when the best fit is used, and from when it is trusted. The nod gives 0.04 in a second.
constexpr double kFirstExcitation = 0.005;
constexpr double kEnoughExcitation = 0.03;

}  // namespace

DelayEstimator::DelayEstimator(double assumed_s)
    : delay_s_(assumed_s), expected_(Vec2::Zero(), kRateSmoothingS, kRateBiasS), flown_(expected_) {}

bool DelayEstimator::is_learnt() const { return excitation_ > kEnoughExcitation; }

void DelayEstimator::observe(Time now, double span_s, const Vec2& expected, const Vec2& flown, bool in_free_flight) {
  expected_.add(expected, span_s);
  flown_.add(flown, span_s);
  history_.emplace_front(now, expected_.swing());
  while (seconds(now - history_.back().first) > 2 * kLongestS) history_.pop_back();

  if (in_free_flight && flown_.swing().norm() > kTellingRateRadps) {
    const double kept = 1 - span_s / kDelayMemoryS;
    auto later = history_.begin();
    for (int i = 0; i < kCandidates; ++i) {
      const Time then = now - duration_of(kLongestS * i / (kCandidates - 1));
      while (std::next(later) != history_.end() && std::next(later)->first >= then) ++later;
      Vec2 rates = later->second;
      if (const auto earlier = std::next(later); earlier != history_.end()) {
        rates += seconds(later->first - then) / seconds(later->first - earlier->first) * (earlier->second - rates);
      }
      misfits_[i] = kept * misfits_[i] + span_s * (flown_.swing() - rates).squaredNorm();
    }
    excitation_ += span_s * flown_.swing().squaredNorm();
  }
  if (excitation_ > kFirstExcitation) delay_s_ += lag_share(span_s, kDelayBlendS) * (best_fit_s() - delay_s_);
}

double DelayEstimator::best_fit_s() const {
  const auto best = std::ranges::min_element(misfits_) - misfits_.begin();
  auto place = static_cast<double>(best);
  if (best > 0 && best + 1 < kCandidates) {
    // The lowest point of the parabola through three.
    place += (misfits_[best - 1] - misfits_[best + 1]) /
             (2 * (misfits_[best - 1] - 2 * misfits_[best] + misfits_[best + 1]));
  }
  return kLongestS * place / (kCandidates - 1);
}

}  // namespace myotis
