#include "myotis/artifacts/artifact_track.h"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <utility>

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
/// The detections that it keeps whole. Half of them of one wrong class is all but impossible by chance.
constexpr std::size_t kLatestSightings = 8;
/// Boxes whose mean size fit is below the first may have been placed on the wrong surface. That repeats for as long as
/// the camera stays, so they prove nothing until they agree over a baseline of the second.
constexpr double kDoubtfulSizeFit = 0.1;
constexpr double kBaselineM = 2;

double range_of(const LocatedDetection& detection) { return (detection.position - detection.seen_from).norm(); }

/// Nearer is better, until the artifact is about to outgrow the view.
double picture_merit_of(const LocatedDetection& detection) {
  const double near_enough_m = 3 * size_of(detection.kind).maxCoeff();
  return detection.score * (0.3 + 0.7 * detection.size_fit) * near_enough_m /
         std::max(range_of(detection), near_enough_m);
}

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
  // Each new picture costs airtime, so it must be clearly better.
  if (other.picture && (!picture || other.picture_merit > 1.25 * picture_merit)) {
    picture = other.picture;
    picture_merit = other.picture_merit;
  }
}

ArtifactTrack::ArtifactTrack(HypothesisId id, Time time, const LocatedDetection& detection)
    : hypothesis_{.id = id,
                  .position = detection.position,
                  .covariance = detection.covariance,
                  .detections = 1,
                  .last_seen = time,
                  .seen_from = detection.seen_from,
                  .picture = detection.picture,
                  .anchor = detection.anchor},
      score_sum_(detection.score),
      sharpest_covariance_(detection.covariance),
      closest_range_m_(range_of(detection)),
      standpoints_(detection.seen_from),
      latest_{{time, detection}} {
  const auto kind = static_cast<std::size_t>(detection.kind);
  votes_.at(kind) = {1, detection.size_fit, time, false, detection.picture, picture_merit_of(detection)};
  hypothesis_.classes[kind] = 1;
  hypothesis_.confidence = detection.score * votes_[kind].support();
}

std::optional<double> ArtifactTrack::association_cost(const LocatedDetection& detection) const {
  if (is_rival(detection.kind)) return std::nullopt;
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
  standpoints_.extend(other.standpoints_);

  for (std::size_t i = 0; i < kArtifactClassCount; ++i) votes_[i].add(other.votes_[i]);
  count_votes();
  rivals_ |= other.rivals_;
  latest_.insert(latest_.end(), other.latest_.begin(), other.latest_.end());
  if (latest_.size() > kLatestSightings) latest_.erase(latest_.begin(), latest_.end() - kLatestSightings);

  mine.confidence = std::lerp(mine.confidence, theirs.confidence,
                              static_cast<double>(theirs.detections) / (mine.detections + theirs.detections));
  mine.detections += theirs.detections;
  score_sum_ += other.score_sum_;
  if (theirs.last_seen >= mine.last_seen) {
    mine.last_seen = theirs.last_seen;
    mine.seen_from = theirs.seen_from;
    mine.anchor = theirs.anchor;
  }
}

void ArtifactTrack::follow(const AnchorMoves& moves) {
  if (const Pose* move = moves.of(hypothesis_.anchor)) {
    hypothesis_ = transformed(*move, hypothesis_);
    sharpest_covariance_ = move->linear() * sharpest_covariance_ * move->linear().transpose();
    standpoints_.translate(*move * standpoints_.center() - standpoints_.center());
  }
  for (Sighting& sighting : latest_) {
    moves.apply(sighting.detection.position, sighting.detection.anchor);
    moves.apply(sighting.detection.seen_from, sighting.detection.anchor);
  }
}

void ArtifactTrack::count_votes() {
  double total_support = 0;
  for (const Votes& votes : votes_) total_support += votes.support();
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) hypothesis_.classes[i] = votes_[i].support() / total_support;
  hypothesis_.picture = leading_votes().picture;
}

std::optional<ArtifactTrack> ArtifactTrack::split_off_rival(int detections, HypothesisId id) {
  if (latest_.size() < kLatestSightings) return std::nullopt;
  const ArtifactClass kind = latest_.back().detection.kind;
  const auto is_of_kind = [&](const Sighting& sighting) { return sighting.detection.kind == kind; };
  Votes& votes = votes_[static_cast<std::size_t>(kind)];
  const auto* const stronger = std::ranges::find_if(
      votes_, [&](const Votes& other) { return &other != &votes && other.count >= std::max(votes.count, detections); });
  if (stronger == votes_.end() || std::ranges::count_if(latest_, is_of_kind) < std::ssize(latest_) / 2)
    return std::nullopt;

  std::optional<ArtifactTrack> rival;
  for (const Sighting& sighting : latest_) {
    if (!is_of_kind(sighting)) continue;
    const ArtifactTrack one(id, sighting.time, sighting.detection);
    if (rival) {
      rival->absorb(one);
    } else {
      rival = one;
    }
  }
  rival->rivals_ = rivals_;
  rival->rivals_.set(stronger - votes_.data());
  rivals_.set(static_cast<std::size_t>(kind));
  std::erase_if(latest_, is_of_kind);
  score_sum_ *= 1 - static_cast<double>(votes.count) / hypothesis_.detections;
  hypothesis_.detections -= std::exchange(votes, {}).count;
  count_votes();
  return rival;
}

void ArtifactTrack::note_seen_with(HypothesisId other) {
  std::erase(seen_with_, other);
  if (seen_with_.size() == kMaxSeenWith) seen_with_.erase(seen_with_.begin());
  seen_with_.push_back(other);
}

bool ArtifactTrack::is_same_artifact(const ArtifactTrack& other) const {
  if (is_rival(other.hypothesis_.kind()) || other.is_rival(hypothesis_.kind())) return false;
  const double distance_m = (hypothesis_.position - other.hypothesis_.position).norm();
  if (distance_m < kCoincidentM) return true;
  if (std::ranges::count(seen_with_, other.hypothesis_.id) > 0) return false;
  return distance_m < (hypothesis_.kind() == other.hypothesis_.kind() ? kSameClassM : kOtherClassM);
}

bool ArtifactTrack::is_convincing(int detections) const {
  // At four detections, three of a fitting size that agree will do. Without a burst it takes twice as many.
  const Votes& leading = leading_votes();
  const double support_needed = (leading.in_a_burst ? 0.7 : 1.4) * detections;
  const bool well_placed =
      leading.size_fit_sum >= kDoubtfulSizeFit * leading.count || standpoints_.diagonal().norm() >= kBaselineM;
  return well_placed && hypothesis_.detections >= detections && leading.support() >= support_needed &&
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
