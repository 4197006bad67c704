#include "myotis/slam/match/surfel_match.h"

#include <algorithm>
#include <array>

#include "myotis/core/point_tree.h"
#include "myotis/registration/point_to_plane.h"
#include "myotis/registration/principal_axes.h"
#include "myotis/slam/graph/pose_graph.h"

namespace myotis {
namespace {

constexpr double kFinestToleranceM = 0.06;
constexpr double kInlierM = 0.1;
/// Surfels' centres lie this far apart on one surface.
constexpr double kSpacingM = 0.8;
/// A surfel this near to the other set would have been seen there too.
constexpr double kNearM = 1.2;
constexpr float kLeastNormalCosine = 0.85F;
constexpr int kIterationsATolerance = 4;
constexpr int kLeastInliers = 50;
/// A direction is held by so many inliers that face it this squarely. The others' normals are mostly noise along it.
constexpr double kLeastFacingInliers = 8;
constexpr double kSquarelyFacing = 0.5;

std::vector<Vec3f> positions_of(const Surfels& surfels) {
  std::vector<Vec3f> positions;
  positions.reserve(surfels.size());
  for (const Surfel& surfel : surfels) positions.push_back(surfel.position);
  return positions;
}

Mat3 axes_of(const std::vector<Vec3>& normals) {
  Mat3 spread = Mat3::Zero();
  for (const Vec3& normal : normals) spread += normal * normal.transpose();
  return principal_axes(spread).axes;
}

double count_facing(const std::vector<Vec3>& normals, const Vec3& direction) {
  const auto faces = [&](const Vec3& normal) { return std::abs(direction.dot(normal)) > kSquarelyFacing; };
  return static_cast<double>(std::ranges::count_if(normals, faces));
}

}  // namespace

struct SurfelMatcher::Pairing {
  std::vector<PlaneConstraint> constraints;
  /// The normals of the source's surfels that have any of the target's near them.
  std::vector<Vec3> near;

  std::optional<SurfelMatch> judge(const Pose& T_target_source) const;
  PoseStep step() const {
    // As much as one surfel tells, so that an open direction takes no leap.
    constexpr double kDampedTurn = 0.1;
    NormalEquations equations(constraints);
    equations.add_prior(inverse_of(pose_covariance(kDampedTurn, 1)));
    return equations.solve();
  }
};

std::optional<SurfelMatch> SurfelMatcher::Pairing::judge(const Pose& T_target_source) const {
  SurfelMatch match{T_target_source};
  std::vector<Vec3> normals;
  double squares = 0;
  for (const PlaneConstraint& constraint : constraints) {
    if (std::abs(constraint.distance_m) > kInlierM) continue;
    normals.emplace_back(constraint.gradient.tail<3>());
    match.pivot += constraint.arm;
    squares += square(constraint.distance_m);
  }
  match.inliers = static_cast<int>(normals.size());
  if (match.inliers < kLeastInliers) return std::nullopt;
  match.pivot = T_target_source.translation() + match.pivot / match.inliers;
  const PoseMatrix transport = correction_transport(Mat3::Identity(), T_target_source.translation(), match.pivot);
  match.covariance = squares / match.inliers * transport * step().covariance * transport.transpose();

  match.agreement = match.least_agreement = match.inliers / static_cast<double>(near.size());
  const Mat3 axes = axes_of(normals);
  for (const Vec3 direction : axes.colwise()) {
    const double facing = count_facing(normals, direction);
    // A few strays are no disagreement.
    const double agreement =
        (facing + kLeastFacingInliers / 2) / (count_facing(near, direction) + kLeastFacingInliers / 2);
    match.least_agreement = std::min(match.least_agreement, agreement);
    if (facing >= kLeastFacingInliers) continue;
    if (match.open_direction) return std::nullopt;
    match.open_direction = direction;
  }
  return match;
}

SurfelMatcher::SurfelMatcher(const Surfels& target)
    : target_(target), tree_(std::make_unique<PointTree<Vec3f>>(positions_of(target))) {}

SurfelMatcher::~SurfelMatcher() = default;

SurfelMatcher::Pairing SurfelMatcher::pair(const Surfels& source, const Pose& T_target_source,
                                           double tolerance_m) const {
  constexpr std::size_t kNeighbours = 4;
  const Eigen::Isometry3f T = T_target_source.cast<float>();
  Pairing pairing;
  for (const Surfel& surfel : source) {
    const Vec3f position = T * surfel.position;
    const Vec3f normal = T.linear() * surfel.normal;
    std::array<std::uint32_t, kNeighbours> found{};
    std::array<float, kNeighbours> squared_m2{};
    const std::size_t count = tree_->nearest(position, found, squared_m2);
    if (count > 0 && squared_m2[0] < square(kNearM)) pairing.near.emplace_back(normal.cast<double>());
    for (std::size_t i = 0; i < count && squared_m2[i] < square(kSpacingM + 2 * tolerance_m); ++i) {
      const Surfel& other = target_[found[i]];
      if (normal.dot(other.normal) < kLeastNormalCosine) continue;
      // Along the mean of the normals, two points of one curved wall are no distance apart.
      const Vec3 across = (normal + other.normal).normalized().cast<double>();
      const double distance_m = across.dot((position - other.position).cast<double>());
      pairing.constraints.emplace_back(position.cast<double>() - T_target_source.translation(), across, distance_m,
                                       geman_mcclure_weight(square(distance_m / tolerance_m)));
      break;
    }
  }
  return pairing;
}

std::optional<SurfelMatch> SurfelMatcher::match(const Surfels& source, const Pose& guess, double reach_m) const {
  constexpr double kSettledShare = 0.02;
  constexpr double kLeverM = 15;
  if (target_.empty()) return std::nullopt;
  Pose pose = guess;
  Pairing pairing;
  for (double tolerance_m = std::max(reach_m, kFinestToleranceM);;
       tolerance_m = std::max(tolerance_m / 2, kFinestToleranceM)) {
    for (int i = 0; i < kIterationsATolerance; ++i) {
      pairing = pair(source, pose, tolerance_m);
      if (std::ssize(pairing.constraints) < kLeastInliers) return std::nullopt;
      const PoseCorrection correction = pairing.step().correction;
      pose = corrected(pose, correction);
      if (displacement_m(correction, kLeverM) < kSettledShare * tolerance_m) break;
    }
    if (tolerance_m == kFinestToleranceM) break;
  }

  std::optional<SurfelMatch> match = pairing.judge(pose);
  if (match && match->open_direction) {
    const Vec3& open = *match->open_direction;
    match->T_target_source.translation() += open * open.dot(guess.translation() - pose.translation());
  }
  return match;
}

}  // namespace myotis
