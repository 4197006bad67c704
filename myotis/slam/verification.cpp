#include "myotis/slam/verification.h"

#include <algorithm>
#include <limits>

#include "myotis/slam/graph/pose_graph.h"
#include "myotis/slam/match/coarse_alignment.h"
#include "myotis/slam/match/surfel_match.h"

namespace myotis {
namespace {

constexpr std::size_t kMatchedSurfels = 800;
constexpr double kLeastAgreement = 0.55;
constexpr double kLeastAgreementAnyWay = 0.35;
/// ICP finds its way from a guess that is this far off.
constexpr double kIcpReachM = 2;
constexpr double kLeastReachM = 0.25;
constexpr double kSigmasSearched = 3;
constexpr double kTypicalRangeM = 10;

constexpr std::size_t kCoarseGuesses = 3;
constexpr double kCoarseReachM = 1;
constexpr double kCoarseTurnSigma = radians(3);
/// Another way to fit, with this share of the inliers, makes a match ambiguous.
constexpr double kRivalShare = 0.8;
constexpr double kSameMatchM = 0.5;

/// Where the graph is this sure, no other place can be meant, and its guess along an open direction can be kept.
constexpr double kSureSigmaM = 0.18;
constexpr double kOpenSigmaM = 50;
constexpr std::size_t kSupportNearby = 2;
constexpr std::size_t kSupportFromAfar = 3;

/// Neighbouring surfels share their errors, and a submap bends a little.
constexpr double kMatchSigmaFactor = 2;
constexpr double kBendTurnSigma = radians(0.02);
constexpr double kBendShiftSigmaM = 0.02;

PoseMatrix covariance_at(const Vec3& point, const PoseMatrix& about_anchor) {
  const PoseMatrix transport = correction_transport(Mat3::Identity(), Vec3::Zero(), point);
  return transport * about_anchor * transport.transpose();
}

/// Whether `T_finder_found`, whose own error about `pivot` has `covariance`, lies within the graph's doubt.
bool is_expected(const Pose& T_finder_found, const Vec3& pivot, const PoseMatrix& covariance,
                 const ExpectedPose& expected) {
  if (!expected.covariance) return true;
  const Pose at_pivot(Eigen::Translation3d{pivot});
  const PoseCorrection surprise =
      correction_between(at_pivot, T_finder_found * expected.T_finder_found.inverse() * at_pivot);
  return surprise.dot(inverse_of(covariance_at(pivot, *expected.covariance) + covariance) * surprise) < kRarePoseMisfit;
}

bool is_good(const std::optional<SurfelMatch>& match) {
  return match && match->agreement > kLeastAgreement && match->least_agreement > kLeastAgreementAnyWay;
}

Vec3 up_in(const SubmapView& submap) {
  const Vec3 up = submap.summary.R_world_map.conjugate() * Vec3::UnitZ();
  return submap.summary.plumb_line.span_s > 0 ? up : dominant_normal(submap.surfels, up);
}

std::optional<SurfelMatch> match_from_afar(const SurfelMatcher& matcher, const Surfels& sample,
                                           const SubmapView& finder, const SubmapView& found,
                                           const ExpectedPose& expected) {
  const auto allowed = [&](const Pose& guess) {
    return is_expected(guess, finder.summary.centre, pose_covariance(kCoarseTurnSigma, kCoarseReachM), expected);
  };
  std::vector<SurfelMatch> matches;
  for (const Pose& guess :
       coarse_alignments({finder.surfels, up_in(finder)}, {found.surfels, up_in(found)}, kCoarseGuesses, allowed)) {
    if (std::optional<SurfelMatch> match = matcher.match(sample, guess, kCoarseReachM)) matches.push_back(*match);
  }
  if (matches.empty()) return std::nullopt;
  const SurfelMatch& best = *std::ranges::max_element(matches, {}, &SurfelMatch::inliers);
  const auto is_rival = [&](const SurfelMatch& other) {
    const PoseCorrection apart = correction_between(best.T_target_source, other.T_target_source);
    return other.inliers > kRivalShare * best.inliers && displacement_m(apart, kTypicalRangeM) > kSameMatchM;
  };
  return std::ranges::any_of(matches, is_rival) ? std::nullopt : std::optional(best);
}

/// How far the graph's guess may misplace a surfel.
double reach_needed_m(const ExpectedPose& expected, const Vec3& centre) {
  if (!expected.covariance) return std::numeric_limits<double>::infinity();
  const double turn_sigma = std::sqrt(expected.covariance->diagonal().head<3>().maxCoeff());
  return kLeastReachM + kSigmasSearched * std::hypot(expected.sigma_at(centre), kTypicalRangeM * turn_sigma);
}

}  // namespace

double ExpectedPose::sigma_at(const Vec3& point) const {
  return covariance ? position_sigma_m(covariance_at(point, *covariance)) : std::numeric_limits<double>::infinity();
}

std::optional<Candidate> verify_closure(const SubmapView& finder, const SubmapView& found,
                                        const ExpectedPose& expected) {
  const SurfelMatcher matcher(finder.surfels);
  const Surfels sample = spread_sample(found.surfels, kMatchedSurfels);
  const double reach_m = reach_needed_m(expected, finder.summary.centre);
  std::optional<SurfelMatch> match;
  if (expected.covariance) match = matcher.match(sample, expected.T_finder_found, std::min(reach_m, kIcpReachM));
  const bool from_afar = reach_m > kIcpReachM && !is_good(match);
  if (from_afar) match = match_from_afar(matcher, sample, finder, found, expected);
  if (!is_good(match)) return std::nullopt;

  PoseMatrix covariance =
      square(kMatchSigmaFactor) * match->covariance + pose_covariance(kBendTurnSigma, kBendShiftSigmaM);
  if (const std::optional<Vec3>& open = match->open_direction) {
    if (from_afar) return std::nullopt;
    const Mat3 graph_doubt = covariance_at(match->pivot, *expected.covariance).bottomRightCorner<3, 3>();
    if (open->dot(graph_doubt * *open) > square(kSureSigmaM)) return std::nullopt;
    covariance.bottomRightCorner<3, 3>() += square(kOpenSigmaM) * *open * open->transpose();
  }

  Candidate candidate{{finder.id, found.id, match->T_target_source, match->pivot, PoseDoubt::of(covariance)}};
  if (reach_m > 2 * kIcpReachM || from_afar ||
      !is_expected(match->T_target_source, match->pivot, covariance, expected)) {
    candidate.support_needed = kSupportFromAfar;
  } else if (expected.sigma_at(match->pivot) > kSureSigmaM) {
    candidate.support_needed = kSupportNearby;
  }
  return candidate;
}

}  // namespace myotis
