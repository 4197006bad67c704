#include "myotis/core/lens_distortion.h"

#include <algorithm>

namespace myotis {
namespace {

/// The radius at which the distorted radius has nearly stopped growing; 76° off the axis at most.
double fold_radius_of(const LensDistortion::Coefficients& coefficients) {
  constexpr double kStep = 0.01;
  constexpr double kMaxRadius = 4;
  constexpr double kMinSlope = 0.2;
  const auto [k1, k2, p1, p2, k3] = coefficients;
  double radius = kStep;
  for (; radius < kMaxRadius; radius += kStep) {
    const double r2 = square(radius);
    if (1 + r2 * (3 * k1 + r2 * (5 * k2 + r2 * 7 * k3)) < kMinSlope) break;
  }
  return radius;
}

}  // namespace

LensDistortion::LensDistortion(const Coefficients& coefficients, double aspect)
    : coefficients_(coefficients), aspect_(aspect), fold_radius_(fold_radius_of(coefficients)) {}

Vec2 LensDistortion::apply(const Vec2& ideal) const {
  const auto [k1, k2, p1, p2, k3] = coefficients_;
  const double beyond = std::max(1.0, ideal.norm() / fold_radius_);
  const double x = ideal.x() / beyond;
  const double y = ideal.y() / beyond;
  const double r2 = x * x + y * y;
  const double radial = 1 + r2 * (k1 + r2 * (k2 + r2 * k3));
  return beyond * Vec2(x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
                       aspect_ * (y * radial + 2 * p2 * x * y + p1 * (r2 + 2 * y * y)));
}

Vec2 LensDistortion::undo(const Vec2& distorted) const {
  constexpr int kMaxSteps = 30;
  constexpr double kNudge = 1e-7;
  constexpr double kTolerance = 1e-10;
  Vec2 ideal = distorted;
  for (int i = 0; i < kMaxSteps; ++i) {  // Newton's method, with steps halved until they help
    const Vec2 seen = apply(ideal);
    const double error = (distorted - seen).norm();
    if (!(error > kTolerance)) break;
    Eigen::Matrix2d slope;
    slope.col(0) = (apply(ideal + Vec2(kNudge, 0)) - seen) / kNudge;
    slope.col(1) = (apply(ideal + Vec2(0, kNudge)) - seen) / kNudge;
    Vec2 step = slope.inverse() * (distorted - seen);
    for (int j = 0; j < kMaxSteps && (distorted - apply(ideal + step)).norm() > error; ++j) step /= 2;
    ideal += step;
  }
  return ideal;
}

}  // namespace myotis
