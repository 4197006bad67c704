#include "myotis/control/thrust_curve.h"

#include <cmath>

#include "myotis/core/geometry.h"

namespace myotis {
namespace {

constexpr double kThrustSmoothingS = 0.05;
constexpr double kThrustMeanS = 0.6;
constexpr double kTellingSwing = 0.02;
/// The weight of the belief that the curve is straight, in seconds times the squared relative swing.
constexpr double kStraightCurveWeight = 0.0005;
/// In seconds of telling swings.
constexpr double kCurveMemoryS = 30;
constexpr double kCurveBlendS = 0.5;
constexpr double kSteepestCurve = 0.95;

}  // namespace

ThrustCurve::ThrustCurve(double hover_throttle)
    : throttle_(hover_throttle, kThrustSmoothingS, kThrustMeanS),
      force_(kGravityMps2, kThrustSmoothingS, kThrustMeanS),
      planned_(0, kThrustSmoothingS, kThrustMeanS),
      throttle_sum_(kStraightCurveWeight),
      force_sum_(kStraightCurveWeight) {}

double ThrustCurve::throttle_for(double thrust) const {
  return 2 * thrust / (1 - curve_ + std::sqrt(square(1 - curve_) + 4 * curve_ * thrust));
}

void ThrustCurve::observe(double throttle, double force_mps2, double planned_mps2, double span_s, bool clear_of_floor) {
  throttle_.add(throttle, span_s);
  force_.add(force_mps2, span_s);
  planned_.add(planned_mps2, span_s);
  clear_for_s_ = clear_of_floor ? clear_for_s_ + span_s : 0;
  const double swing = planned_.swing() / kGravityMps2;
  // The means must have forgotten the floor.
  if (clear_for_s_ > 3 * kThrustMeanS && std::abs(swing) > kTellingSwing && force_.mean() > 0) {
    const double kept = 1 - span_s / kCurveMemoryS;
    throttle_sum_ = kept * throttle_sum_ + span_s * swing * throttle_.swing() / throttle_.mean();
    force_sum_ = kept * force_sum_ + span_s * swing * force_.swing() / force_.mean();
  }
  // The slope is 1 + c u / (1 - c + c u).
  const double excess = std::clamp(force_sum_ / std::max(throttle_sum_, kStraightCurveWeight) - 1, 0.0, 1.0);
  const double fitted = excess / (throttle_.mean() + excess * (1 - throttle_.mean()));
  curve_ += lag_share(span_s, kCurveBlendS) * (std::min(fitted, kSteepestCurve) - curve_);
}

}  // namespace myotis
