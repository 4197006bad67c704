#pragma once

#include <algorithm>
#include <utility>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// Across its rotors' axis, a multirotor in flight feels only drag, which changes slowly. A rotor's tone that aliases
/// to nearly nothing passes for a push there. So the more it shakes, the less the quick part of the reading is
/// believed.
class LateralForceFilter {
 public:
  /// `modelled` is the specific force that the vehicle's model expects. The reading's mean is kept.
  Vec3 filtered(Time time, const Vec3& reading, const Vec3& modelled) {
    constexpr double kSlowS = 1;
    /// With so much vibration, half of the quick part is believed.
    constexpr double kHalfBelievedMps2 = 1;
    const double step = std::min(seconds(time - std::min(std::exchange(time_, time), time)) / kSlowS, 1.0);
    const Vec2 quick = (reading - modelled).head<2>() - slow_;
    slow_ += step * quick;
    variance_ += step * (quick.squaredNorm() / 2 - variance_);
    const Vec2 doubted = quick * variance_ / (variance_ + square(kHalfBelievedMps2));
    return reading - Vec3(doubted.x(), doubted.y(), 0);
  }

 private:
  Time time_ = Time::max();
  Vec2 slow_ = Vec2::Zero();
  double variance_ = 0;
};

}  // namespace myotis
