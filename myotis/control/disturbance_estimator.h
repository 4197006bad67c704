#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Learns why the velocity does not change as the thrust says it should. Whatever is unexplained goes quickly into a
/// force; from there the lasting vertical part moves into the mass, and the part against the motion into the drag.
class DisturbanceEstimator {
 public:
  explicit DisturbanceEstimator(double mass_kg) : nominal_mass_kg_(mass_kg), mass_kg_(mass_kg) {}

  /// `extra_mps2` is what neither the thrust, at mass_kg(), nor gravity explains of the last `span_s`.
  void observe(const Vec3& velocity, const Vec3& extra_mps2, double span_s);
  /// For when something else holds the vehicle. The mass and the drag are kept.
  void forget_force() { unexplained_mps2_.setZero(); }
  /// For when the thrust is reckoned anew.
  void scale_mass(double factor) { mass_kg_ *= factor; }

  /// What drag, draughts and the like add to the acceleration.
  Vec3 acceleration(const Vec3& velocity) const { return unexplained_mps2_ - drag_per_s_ * velocity; }
  double mass_kg() const { return mass_kg_; }
  double drag_per_s() const { return drag_per_s_; }

 private:
  double nominal_mass_kg_;
  double mass_kg_;
  double drag_per_s_ = 0;
  Vec3 unexplained_mps2_ = Vec3::Zero();
};

}  // namespace myotis
