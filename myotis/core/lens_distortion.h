#pragma once

#include <array>

#include "myotis/core/geometry.h"

namespace myotis {

/// Radial-tangential distortion (ROS's "plumb_bob") of points on the plane z = 1. Far from the axis the polynomial
/// folds back, which would put things beside the camera into its image; from there on it is continued in proportion.
class LensDistortion {
 public:
  /// k1, k2, p1, p2, k3.
  using Coefficients = std::array<double, 5>;

  /// `aspect` is the vertical focal length over the horizontal one.
  explicit LensDistortion(const Coefficients& coefficients, double aspect = 1);

  Vec2 apply(const Vec2& ideal) const;
  Vec2 undo(const Vec2& distorted) const;

  const Coefficients& coefficients() const { return coefficients_; }
  double aspect() const { return aspect_; }

 private:
  Coefficients coefficients_;
  double aspect_;
  double fold_radius_;
};

}  // namespace myotis
