#pragma once

#include "myotis/registration/pose_correction.h"

// The step that all scan registrations share. They differ in how they pair points with planes, and weigh the pairs.
namespace myotis {

/// One point's linearised distance from its plane.
struct PlaneConstraint {
  PlaneConstraint(const Vec3& point_arm, const Vec3& normal, double distance, double point_weight)
      : arm(point_arm), gradient(plane_gradient(point_arm, normal)), distance_m(distance), weight(point_weight) {}

  /// How the distance of a point at `arm` from a plane changes with a PoseCorrection.
  static PoseCorrection plane_gradient(const Vec3& arm, const Vec3& normal) {
    const Vec3 lever = arm.cross(normal);
    return {lever.x(), lever.y(), lever.z(), normal.x(), normal.y(), normal.z()};
  }

  /// From the sensor to the point.
  Vec3 arm;
  PoseCorrection gradient;
  double distance_m;
  double weight;
};

// Robust weights, from 1 downwards. `misfit` is a squared distance over the square of its tolerance.
constexpr double tukey_weight(double misfit) { return misfit < 1 ? square(1 - misfit) : 0; }
constexpr double geman_mcclure_weight(double misfit) { return 1 / square(1 + misfit); }

struct PoseStep {
  PoseCorrection correction;
  PoseMatrix covariance;
};

/// The least-squares problem of one Gauss-Newton step.
class NormalEquations {
 public:
  NormalEquations() = default;
  template <class Constraints>
  explicit NormalEquations(const Constraints& constraints) {
    for (const PlaneConstraint& constraint : constraints) add(constraint);
  }

  void add(const PlaneConstraint& constraint) {
    const PoseCorrection& gradient = constraint.gradient;
    const PoseCorrection weighted = constraint.weight * gradient;
    lower_.leftCols<2>().noalias() += weighted * gradient.head<2>().transpose();
    lower_.block<4, 2>(2, 2).noalias() += weighted.tail<4>() * gradient.segment<2>(2).transpose();
    lower_.block<2, 2>(4, 4).noalias() += weighted.tail<2>() * gradient.tail<2>().transpose();
    slope_ += constraint.distance_m * weighted;
  }
  /// Draws the pose back to a prior, from which it now lies `offset` away.
  void add_prior(const PoseMatrix& information, const PoseCorrection& offset = PoseCorrection::Zero());

  PoseMatrix information() const { return lower_.selfadjointView<Eigen::Lower>(); }
  /// The constraints and the priors together must hold every direction.
  PoseStep solve() const;

 private:
  /// The information's lower triangle.
  PoseMatrix lower_ = PoseMatrix::Zero();
  PoseCorrection slope_ = PoseCorrection::Zero();
};

}  // namespace myotis
