#include "myotis/localization/scan_matching.h"

#include <algorithm>

#include "myotis/localization/degeneracy.h"

namespace myotis {
namespace {

constexpr int kMaxIterations = 10;
constexpr int kMinInliers = 30;
constexpr double kInlierSigmas = 3;
/// An iteration that moves the points less than this is the last.
constexpr double kConvergedM = 0.004;
constexpr double kTypicalRangeM = 5;

/// Weighs each match by its noise, and down (Tukey) if neither that nor `pose_spread` explains its distance.
std::vector<PatchConstraint> weigh(const std::vector<PlaneMatch>& matches, const PoseMatrix& pose_spread) {
  const double turn_variance = pose_spread.diagonal().head<3>().maxCoeff();
  const Mat3 shift_spread = pose_spread.bottomRightCorner<3, 3>();
  std::vector<PatchConstraint> constraints;
  constraints.reserve(matches.size());
  for (const PlaneMatch& match : matches) {
    const Vec3 lever = match.arm.cross(match.normal);
    const double expected =
        match.variance + turn_variance * lever.squaredNorm() + match.normal.dot(shift_spread * match.normal);
    const double misfit = square(match.distance_m) / (square(kInlierSigmas) * expected);
    constraints.push_back(
        {{match.arm, match.normal, match.distance_m, tukey_weight(misfit) / match.variance}, match.patch, misfit < 1});
  }
  return constraints;
}

/// From what is left of the distances after the pose has taken `step`.
RangeBias::Evidence bias_evidence(const std::vector<PlaneMatch>& matches,
                                  const std::vector<PatchConstraint>& constraints, const PoseCorrection& step) {
  RangeBias::Evidence evidence;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    evidence.add(matches[i].distance_m + constraints[i].gradient.dot(step), matches[i].bias_effect,
                 constraints[i].weight);
  }
  return evidence;
}

}  // namespace

PlacedScan corrected(PlacedScan scan, const PoseCorrection& correction) {
  const Eigen::Matrix3f turn = exp_rotation(correction.head<3>()).toRotationMatrix().cast<float>();
  scan.origin += correction.tail<3>();
  for (Vec3f& point : scan.points) point = turn * point;
  return scan;
}

int count_fits(const std::vector<PlaneMatch>& matches) {
  return static_cast<int>(std::ranges::count_if(matches, [](const PlaneMatch& match) {
    return square(match.distance_m) < square(kInlierSigmas) * match.variance;
  }));
}

ScanMatch unmatched(const PoseMatrix& prior, int matches) {
  return {
      .covariance = prior, .matches = matches, .degenerate_directions = {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()}};
}

ScanMatch match_scan(const PlacedScan& scan, const PlaneMap& map, const PoseMatrix& prior, PlaneAge age) {
  const PoseMatrix prior_information = inverse_of(prior);
  ScanMatch result;
  PoseMatrix pose_spread = prior;
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    const std::vector<PlaneMatch> matches = map.match(corrected(scan, result.correction), age);
    std::vector<PatchConstraint> constraints = weigh(matches, pose_spread);
    result.inliers = static_cast<int>(std::ranges::count(constraints, true, &PatchConstraint::inlier));
    result.matches = static_cast<int>(constraints.size());
    if (result.inliers < kMinInliers) return unmatched(prior, result.matches);
    result.degenerate_directions = remove_false_constraints(constraints);

    NormalEquations equations(constraints);
    equations.add_prior(prior_information, result.correction);
    const PoseStep step = equations.solve();
    result.covariance = step.covariance;
    result.correction += step.correction;
    if (displacement_m(step.correction, kTypicalRangeM) < kConvergedM) {
      result.range_bias = bias_evidence(matches, constraints, step.correction);
      break;
    }
    pose_spread = (pose_spread + 3 * result.covariance) / 4;
  }
  return result;
}

}  // namespace myotis
