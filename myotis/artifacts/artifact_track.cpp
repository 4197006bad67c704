#include "myotis/artifacts/artifact_track.h"

#include <Eigen/Eigenvalues>
#include <cmath>

namespace myotis {
namespace {

/// Of the squared Mahalanobis distance: it holds 99% of a three-dimensional Gaussian.
constexpr double kAssociationGate = 11.3;
constexpr double kLeastSigmaM = 0.12;
/// Within these distances two tracks are one artifact: always, if their classes differ, and if they agree.
constexpr double kCoincidentM = 0.6;
constexpr double kOtherClassM = 1.0;
constexpr double kSameClassM = 1.5;
/// As a share of the range.
constexpr double kWorstRangeError = 0.25;
constexpr Duration kBurstGap = std::chrono::seconds(1);
/// The tracks that it remembers having been seen with; the rest were false boxes.
constexpr std::size_t kMaxSeenWith = 16;

double range_of(const LocatedDetection& detection) { return (detection.position - detection.seen_from).norm(); }

/// Without a floor the filter would soon stop listening to new detections.
Mat3 with_least_eigenvalue(const Mat3& covariance, double least) {
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(covariance);
  return solver.eigenvectors() * solver.eigenvalues().cwiseMax(least).asDiagonal() * solver.eigenvectors().transpose();
}

}  // namespace

void ArtifactTrack::Votes::add(const Votes& other) {
  const bool close_in_time = count > 0 && other.count > 0 && std::chrono::abs(other.last - last) <= kBurstGap;
  in_a_burst = in_a_burst || other.in_a_burst || close_in_time;
  count += other.count;
  size_fit_sum += other.size_fit_sum;
  last = std::max(last, other.last);
}

ArtifactTrack::ArtifactTrack(HypothesisId id, Time time, const LocatedDetection& detection)
    : hypothesis_{.id = id,
                  .position = detection.position,
                  .covariance = detection.covariance,
                  .detections = 1,
                  .last_seen = time,
                  .seen_from = detection.seen_from},
      score_sum_(detection.score),
      sharpest_covariance_(detection.covariance),
      closest_range_m_(range_of(detection)) {
  const auto kind = static_cast<std::size_t>(detection.kind);
  votes_.at(kind) = {1, detection.size_fit, time};
  hypothesis_.classes[kind] = 1;
  hypothesis_.confidence = detection.score * votes_[kind].support();
}

std::optional<double> ArtifactTrack::association_cost(const LocatedDetection& detection) const {
  const Vec3 innovation = detection.position - hypothesis_.position;
  // A large artifact's covariance is wide enough to swallow its neighbour, so close views have a limit in metres too.
  const double same_class_m = std::max(kSameClassM, kWorstRangeError * std::max(closest_range_m_, range_of(detection)));
  if (innovation.norm() > (detection.kind == hypothesis_.kind() ? same_class_m : kOtherClassM)) return std::nullopt;
  const Mat3 spread = sharpest_covariance_ + detection.covariance;
  const double distance_squared = innovation.dot(spread.inverse() * innovation);
  if (!(distance_squared < kAssociationGate)) return std::nullopt;
  const double class_likelihood = 0.05 + hypothesis_.classes[static_cast<std::size_t>(detection.kind)];
  return distance_squared + std::log(spread.determinant()) - 2 * std::log(class_likelihood);
}

void ArtifactTrack::absorb(const ArtifactTrack& other) {
  Hypothesis& mine = hypothesis_;
  const Hypothesis& theirs = other.hypothesis_;
  const Mat3 gain = mine.covariance * (mine.covariance + theirs.covariance).inverse();
  mine.position += gain * (theirs.position - mine.position);
  mine.covariance = with_least_eigenvalue(mine.covariance - gain * mine.covariance, square(kLeastSigmaM));
  if (other.sharpest_covariance_.trace() < sharpest_covariance_.trace()) {
    sharpest_covariance_ = other.sharpest_covariance_;
  }
  closest_range_m_ = std::min(closest_range_m_, other.closest_range_m_);

  double total_support = 0;
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) {
    votes_[i].add(other.votes_[i]);
    total_support += votes_[i].support();
  }
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) mine.classes[i] = votes_[i].support() / total_support;

  mine.confidence = std::lerp(mine.confidence, theirs.confidence,
                              static_cast<double>(theirs.detections) / (mine.detections + theirs.detections));
  mine.detections += theirs.detections;
  score_sum_ += other.score_sum_;
  if (theirs.last_seen >= mine.last_seen) {
    mine.last_seen = theirs.last_seen;
    mine.seen_from = theirs.seen_from;
  }
}

void ArtifactTrack::note_seen_with(HypothesisId other) {
  std::erase(seen_with_, other);
  if (seen_with_.size() == kMaxSeenWith) seen_with_.erase(seen_with_.begin());
  seen_with_.push_back(other);
}

bool ArtifactTrack::is_same_artifact(const ArtifactTrack& other) const {
  const double distance_m = (hypothesis_.position - other.hypothesis_.position).norm();
  if (distance_m < kCoincidentM) return true;
  if (std::ranges::count(seen_with_, other.hypothesis_.id) > 0) return false;
  return distance_m < (hypothesis_.kind() == other.hypothesis_.kind() ? kSameClassM : kOtherClassM);
}

bool ArtifactTrack::is_convincing(int detections) const {
  // At four detections, three of a fitting size that agree will do. Without a burst it takes twice as many.
  const Votes& leading = leading_votes();
  const double support_needed = (leading.in_a_burst ? 0.7 : 1.4) * detections;
  return hypothesis_.detections >= detections && leading.support() >= support_needed &&
         2 * leading.count > hypothesis_.detections;
}

double ArtifactTrack::plausibility() const {
  // A lone box is more often false than the only sight of an artifact, whereas false boxes seldom repeat.
  constexpr double kLoneBoxOdds = 0.3;
  constexpr double kOddsPerAgreement = 3;
  constexpr double kOddsOfABurst = 10;
  constexpr double kOddsPerDissent = 0.5;

  const Votes& leading = leading_votes();
  // Where false boxes pile up, as under a UAV that hovers, some agree by chance but no class has a majority.
  if (2 * leading.count < hypothesis_.detections) return 0;
  const double score = std::clamp(score_sum_ / hypothesis_.detections, 0.05, 0.95);
  const double size_fit = std::max(0.05, leading.size_fit_sum / leading.count);
  const double log_odds = std::log(kLoneBoxOdds * score / (1 - score) * square(size_fit)) +
                          (leading.count - 1) * std::log(kOddsPerAgreement) +
                          (leading.in_a_burst ? std::log(kOddsOfABurst) : 0) +
                          (hypothesis_.detections - leading.count) * std::log(kOddsPerDissent);
  return 1 / (1 + std::exp(-log_odds));
}

}  // namespace myotis
