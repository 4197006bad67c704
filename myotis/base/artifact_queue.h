#pragma once

#include <optional>
#include <span>
#include <vector>

#include "myotis/base/report_candidates.h"
#include "myotis/base/ruling.h"

namespace myotis {

/// A merged hypothesis as the operator sees it.
struct QueuedArtifact {
  /// One more than the place of its oldest member, so it lasts until an older one joins.
  std::size_t id = 0;
  /// With the detector's own classes.
  MergedHypothesis evidence;
  ArtifactClass kind = ArtifactClass::kSurvivor;
  bool class_corrected = false;
  /// Of the members' mixture, so it grows where they disagree.
  Mat3 covariance = Mat3::Zero();
  std::vector<NodeId> seen_by;
  Time last_seen;
  Picture picture;
  Verdict verdict = Verdict::kArbiter;
  bool confirmed = false;
  std::string note;
  /// kScored if any report on it scored; otherwise that of the last, if there is one.
  std::optional<ReportResult> result;
};

/// In the order of their ids.
std::vector<QueuedArtifact> artifact_queue(std::span<const SharedHypothesis> hypotheses,
                                           std::span<const Ruling> rulings, std::span<const PastReport> reports,
                                           double merge_radius_m);

/// The one that holds the hypothesis at `place`; null if there is no such place.
const QueuedArtifact* artifact_holding(std::size_t place, std::span<const QueuedArtifact> queue);

/// The most confident of `members` that has a picture, if any has.
std::size_t best_pictured(std::span<const SharedHypothesis> hypotheses, std::span<const std::size_t> members);
Picture best_picture(std::span<const SharedHypothesis> hypotheses, std::span<const std::size_t> members);

}  // namespace myotis
