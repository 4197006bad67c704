#include "myotis/localization/lidar/feature_alignment.h"

#include "myotis/localization/lidar/open_directions.h"

namespace myotis {
namespace {

constexpr int kMaxAlignmentSteps = 15;
constexpr int kLeastAlignedPoints = 20;
constexpr double kToleranceShrink = 0.6;
constexpr double kAlignedWithinM = 0.003;
/// A point keeps its feature until it has moved this far.
constexpr double kLookUpAgainM = 0.06;
/// The fit counts a point as a quarter right when it is this far off.
constexpr double kFitToleranceM = 0.2;
constexpr double kLeastHeldShare = 0.02;
constexpr double kLeverM = 8;

struct FeaturePairing {
  Vec3 looked_up_at = Vec3::Constant(INFINITY);
  Feature feature;
};

class FeatureAligner {
 public:
  FeatureAligner(std::span<const Vec3f> points, const FeatureLookup& lookup, double range_sigma_m)
      : points_(points), lookup_(lookup), noise_variance_(square(range_sigma_m)), pairings_(points.size()) {}

  /// Pairs the points with features at the result's pose, and counts its inliers and its fit.
  std::vector<PatchConstraint> constrain(FeatureAlignment& result, double turn_sigma, double shift_sigma_m) {
    std::vector<PatchConstraint> constraints;
    constraints.reserve(2 * points_.size());
    result.inliers = 0;
    Mat3 held = Mat3::Zero();
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const Vec3 arm = result.T_map_lidar.linear() * points_[i].cast<double>();
      const Vec3 point = arm + result.T_map_lidar.translation();
      const Feature& feature = feature_for(i, point);
      if (feature.shape == Feature::Shape::kNone) continue;
      const double tolerance = noise_variance_ + square(shift_sigma_m) + square(turn_sigma) * arm.squaredNorm();
      const double off_squared = add_constraints(arm, point - feature.centre, feature, tolerance, constraints);
      if (feature.shape == Feature::Shape::kBlob) continue;
      result.inliers += static_cast<int>(constraints.back().inlier);
      const double closeness = geman_mcclure_weight(off_squared / square(kFitToleranceM));
      for (const SurfacePatch& side : std::span(feature.sides).first(feature.side_count())) {
        held += closeness * (side.normal * side.normal.transpose()).cast<double>();
      }
    }
    // A mean over the directions, lest a floor that fits anywhere outvote the few walls.
    held.diagonal().array() += kLeastHeldShare * held.trace();
    result.fit = std::cbrt(held.determinant()) / static_cast<double>(points_.size());
    return constraints;
  }

 private:
  const Feature& feature_for(std::size_t index, const Vec3& point) {
    FeaturePairing& pairing = pairings_[index];
    if ((point - pairing.looked_up_at).squaredNorm() > square(kLookUpAgainM)) {
      pairing = {point, lookup_(point, points_[index].norm())};
    }
    return pairing.feature;
  }

  /// Weighs by the feature's thickness, and down (Geman-McClure) for a point far off. Gives its squared distance.
  static double add_constraints(const Vec3& arm, const Vec3& from_centre, const Feature& feature, double tolerance,
                                std::vector<PatchConstraint>& constraints) {
    const std::size_t sides = feature.side_count();
    double off_squared = 0;
    double misfit = 0;
    for (const SurfacePatch& side : std::span(feature.sides).first(sides)) {
      const Vec3 normal = side.normal.cast<double>();
      constraints.push_back({{arm, normal, normal.dot(from_centre), 1 / (side.variance + tolerance)},
                             feature.shape == Feature::Shape::kPlane ? &side : nullptr});
      off_squared += square(constraints.back().distance_m);
      misfit += square(constraints.back().distance_m / 3) * constraints.back().weight;
    }
    for (PatchConstraint& constraint : std::span(constraints).last(sides)) {
      constraint.weight *= geman_mcclure_weight(misfit);
      constraint.inlier = misfit < 1;
    }
    return off_squared;
  }

  std::span<const Vec3f> points_;
  const FeatureLookup& lookup_;
  double noise_variance_;
  std::vector<FeaturePairing> pairings_;
};

}  // namespace

FeatureAlignment align_to_features(std::span<const Vec3f> points, const FeatureLookup& lookup, const PoseGuess& start,
                                   const PoseGuess& prior, double range_sigma_m) {
  const PoseMatrix prior_covariance = pose_covariance(prior.turn_sigma, prior.shift_sigma_m);
  const PoseMatrix prior_information = inverse_of(prior_covariance);
  FeatureAligner aligner(points, lookup, range_sigma_m);
  FeatureAlignment result{start.T_map_lidar};
  Pose& pose = result.T_map_lidar;
  double doubt = 1;
  for (int step = 0; step < kMaxAlignmentSteps; ++step) {
    auto constraints = aligner.constrain(result, doubt * start.turn_sigma, doubt * start.shift_sigma_m);
    if (result.inliers < kLeastAlignedPoints) return {.T_map_lidar = prior.T_map_lidar, .covariance = prior_covariance};
    result.degenerate_directions = free_open_directions(constraints);

    NormalEquations equations(constraints);
    equations.add_prior(prior_information, correction_between(prior.T_map_lidar, pose));
    const auto [change, covariance] = equations.solve();
    pose = corrected(pose, change);
    result.covariance = covariance;
    result.scan_share = Mat3::Identity() - covariance.bottomRightCorner<3, 3>() / square(prior.shift_sigma_m);

    // The tolerance stays wide for as long as the steps are long.
    const double moved_m = displacement_m(change, kLeverM);
    const double tolerance_m = doubt * (kLeverM * start.turn_sigma + start.shift_sigma_m);
    if (moved_m < kAlignedWithinM && tolerance_m < 2 * range_sigma_m) break;
    doubt *= std::clamp(4 * moved_m / tolerance_m, square(kToleranceShrink), 1.0 - (1 - kToleranceShrink) / 2);
  }
  return result;
}

}  // namespace myotis
