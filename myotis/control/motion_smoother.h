#pragma once

#include <vector>

#include "myotis/control/limits.h"
#include "myotis/core/motion.h"

namespace myotis {

inline constexpr Duration kKnotStep = std::chrono::milliseconds(100);
inline constexpr double kKnotStepS = 0.1;

/// A point that flies ahead of the UAV, in steps of kKnotStep. Its acceleration may jump.
struct GuidePoint {
  Vec3 position = Vec3::Zero();
  /// During the step that brought it here.
  Vec3 velocity = Vec3::Zero();
};

/// Two equal first-order lags in a row.
struct Smoothing {
  /// The share of its last value that a lag keeps at each step, 0..1.
  double memory = 0;

  /// The least that keeps jerk and snap within `limits`, whatever a guide does within their acceleration.
  static Smoothing within(const MotionLimits& limits);

  double delay_s() const { return 2 * kKnotStepS * memory / (1 - memory); }
  /// How far inside its guide the UAV flies a bend, for each m/s² of sideways acceleration.
  double cut_s2() const { return square(kKnotStepS) * (memory / square(1 - memory) + 5.0 / 24); }
};

/// Turns a guide's flight into a uniform quartic B-spline, whose control points are the guide's smoothed positions.
///
/// Each point of the spline is a weighted mean of the guide's, so its speed and acceleration stay within the guide's
/// bounds. The guide can be recovered exactly from position, velocity, acceleration and jerk, so a flight that is
/// planned again from one of its own samples goes on as before.
class MotionSmoother {
 public:
  MotionSmoother(const Reference& start, Smoothing smoothing);

  const GuidePoint& guide() const { return guide_; }
  void move_guide(const Vec3& velocity);

  /// The samples from `start` until the UAV rests where the guide is. Sample n is the first that the guide's n-th move
  /// affects. They all have the start's heading.
  std::vector<Reference> finish(const MotionLimits& limits);

 private:
  Reference start_;
  double memory_;
  GuidePoint guide_;
  Vec3 first_lag_;
  std::vector<Vec3> control_points_;
};

}  // namespace myotis
