#include "myotis/control/disturbance_estimator.h"

#include <algorithm>

namespace myotis {
namespace {

// The time constants of learning.
constexpr double kForceLearningS = 0.25;
constexpr double kMassLearningS = 3;
constexpr double kDragLearningS = 2;
/// Below this speed, drag is hard to tell from a draught.
constexpr double kDragSpeedMps = 1.5;

constexpr double kMaxUnexplainedMps2 = 4;
constexpr double kMaxMassRatio = 2.2;
constexpr double kMaxDragPerS = 1;

}  // namespace

void DisturbanceEstimator::observe(const Vec3& velocity, const Vec3& extra_mps2, double span_s) {
  unexplained_mps2_ += span_s / kForceLearningS * (extra_mps2 - acceleration(velocity));
  unexplained_mps2_ = unexplained_mps2_.cwiseMax(-kMaxUnexplainedMps2).cwiseMin(kMaxUnexplainedMps2);

  mass_kg_ *= 1 - span_s / kMassLearningS * unexplained_mps2_.z() / kGravityMps2;
  mass_kg_ = std::clamp(mass_kg_, nominal_mass_kg_ / kMaxMassRatio, nominal_mass_kg_ * kMaxMassRatio);

  const Vec2 level = velocity.head<2>();
  drag_per_s_ -=
      span_s / kDragLearningS * unexplained_mps2_.head<2>().dot(level) / (level.squaredNorm() + square(kDragSpeedMps));
  drag_per_s_ = std::clamp(drag_per_s_, 0.0, kMaxDragPerS);
}

}  // namespace myotis
