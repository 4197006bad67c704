#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "myotis/artifacts/hypothesis.h"
#include "myotis/artifacts/locate_detection.h"

namespace myotis {

/// A hypothesis with the evidence behind it.
class ArtifactTrack {
 public:
  ArtifactTrack(HypothesisId id, Time time, const LocatedDetection& detection);

  const Hypothesis& hypothesis() const { return hypothesis_; }

  /// Minus twice the log-likelihood that the detection shows this artifact, up to a constant; nothing if it cannot.
  std::optional<double> association_cost(const LocatedDetection& detection) const;
  /// Takes over another track's evidence: a Kalman update that leaves this one's id.
  void absorb(const ArtifactTrack& other);
  void follow(const AnchorMoves& moves);

  /// Two tracks that each had a box in one image are two artifacts, unless they all but coincide.
  void note_seen_with(HypothesisId other);
  bool is_same_artifact(const ArtifactTrack& other) const;

  /// If one class has that many detections, and another has half of the latest, these are two things in one place.
  /// The second then leaves as a track with the given id, and neither takes the other's class again.
  std::optional<ArtifactTrack> split_off_rival(int detections, HypothesisId id);

  /// Whether it has that many detections, and most of them agree on a class that suits their size, some in a burst.
  /// Boxes that do not suit it count only if they were seen from places well apart.
  bool is_convincing(int detections) const;
  /// See Glimpse::plausibility.
  double plausibility() const;

 private:
  /// The detections of one class.
  struct Votes {
    int count = 0;
    double size_fit_sum = 0;
    Time last;
    /// Whether one came hard on another, as an artifact's do and false boxes seldom.
    bool in_a_burst = false;
    /// The best so far.
    Picture picture;
    double picture_merit = 0;

    void add(const Votes& other);
    /// A detection of absurd size still counts a little: the artifact may be half hidden, or the range wrong.
    double support() const { return 0.3 * count + 0.7 * size_fit_sum; }
  };

  struct Sighting {
    Time time;
    LocatedDetection detection;
  };

  void count_votes();
  bool is_rival(ArtifactClass kind) const { return rivals_[static_cast<std::size_t>(kind)]; }
  const Votes& leading_votes() const { return votes_[static_cast<std::size_t>(hypothesis_.kind())]; }

  Hypothesis hypothesis_;
  std::array<Votes, kArtifactClassCount> votes_{};
  double score_sum_ = 0;
  /// Of its sharpest detection. Errors repeat from image to image, so this, and not the fused covariance, says how far
  /// off the next detection may be.
  Mat3 sharpest_covariance_;
  double closest_range_m_;
  /// Around the places from which it was seen.
  Box standpoints_;
  std::vector<HypothesisId> seen_with_;
  /// The oldest first.
  std::vector<Sighting> latest_;
  std::bitset<kArtifactClassCount> rivals_;
};

}  // namespace myotis
