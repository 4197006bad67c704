#pragma once

#include <optional>

#include "myotis/core/geometry.h"

namespace myotis {

/// Learns why the velocity does not change as the thrust says it should. Whatever is unexplained goes quickly into a
/// force; from there the lasting vertical part moves into the mass, and the part against the motion into the drag.
class DisturbanceEstimator {
 public:
  explicit DisturbanceEstimator(double mass_kg) : nominal_mass_kg_(mass_kg), mass_kg_(mass_kg) {}

  /// Learns from the velocity `span_s` after the last expect(), if there was one.
  void observe(const Vec3& velocity, double span_s);
  /// Tells it the thrust, in the world frame, that acts from now on.
  void expect(const Vec3& velocity, const Vec3& thrust_n);
  /// For when something else holds the vehicle. The mass and the drag are kept.
  void forget_force();

  /// What drag, draughts and the like add to the acceleration.
  Vec3 acceleration(const Vec3& velocity) const { return unexplained_mps2_ - drag_per_s_ * velocity; }
  double mass_kg() const { return mass_kg_; }
  double drag_per_s() const { return drag_per_s_; }

 private:
  double nominal_mass_kg_;
  double mass_kg_;
  double drag_per_s_ = 0;
  Vec3 unexplained_mps2_ = Vec3::Zero();
  std::optional<Vec3> last_velocity_;
  Vec3 expected_mps2_ = Vec3::Zero();
};

}  // namespace myotis
