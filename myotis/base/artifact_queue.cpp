#include "myotis/base/artifact_queue.h"

#include <algorithm>

namespace myotis {
namespace {

void add_member_details(std::span<const SharedHypothesis> hypotheses, QueuedArtifact& artifact) {
  const MergedHypothesis& evidence = artifact.evidence;
  for (const std::size_t member : evidence.members) {
    const auto& [uav, hypothesis] = hypotheses[member];
    const Vec3 offset = hypothesis.position - evidence.position;
    artifact.covariance += (hypothesis.covariance + offset * offset.transpose()) / evidence.members.size();
    artifact.seen_by.push_back(uav);
    artifact.last_seen = std::max(artifact.last_seen, hypothesis.last_seen);
  }
  std::ranges::sort(artifact.seen_by);
  artifact.picture = best_picture(hypotheses, evidence.members);
}

}  // namespace

std::vector<QueuedArtifact> artifact_queue(std::span<const SharedHypothesis> hypotheses,
                                           std::span<const Ruling> rulings, std::span<const PastReport> reports,
                                           double merge_radius_m) {
  std::vector<QueuedArtifact> queue;
  const auto corrected = with_corrected_classes({hypotheses.begin(), hypotheses.end()}, rulings);
  for (const MergedHypothesis& merged : merge_hypotheses(corrected, merge_radius_m)) {
    QueuedArtifact artifact{.id = std::ranges::min(merged.members) + 1,
                            .evidence = fuse_hypotheses(hypotheses, merged.members),
                            .kind = likeliest_class(merged.classes)};
    add_member_details(hypotheses, artifact);
    if (const Ruling* ruling = ruling_on(merged.members, rulings)) {
      artifact.verdict = ruling->verdict;
      artifact.confirmed = ruling->confirmed;
      artifact.note = ruling->note;
      artifact.class_corrected = ruling->corrected_class.has_value();
    }
    for (const PastReport& report : reports) {
      if (report.rests_on(merged) && artifact.result != ReportResult::kScored) artifact.result = report.result;
    }
    queue.push_back(std::move(artifact));
  }
  std::ranges::sort(queue, {}, &QueuedArtifact::id);
  return queue;
}

const QueuedArtifact* artifact_holding(std::size_t place, std::span<const QueuedArtifact> queue) {
  const auto found = std::ranges::find_if(
      queue, [&](const QueuedArtifact& artifact) { return std::ranges::count(artifact.evidence.members, place) > 0; });
  return found == queue.end() ? nullptr : &*found;
}

std::size_t best_pictured(std::span<const SharedHypothesis> hypotheses, std::span<const std::size_t> members) {
  const auto merit = [&](std::size_t member) {
    const Hypothesis& hypothesis = hypotheses[member].hypothesis;
    return hypothesis.picture ? hypothesis.confidence : -1;
  };
  return std::ranges::max(members, {}, merit);
}

Picture best_picture(std::span<const SharedHypothesis> hypotheses, std::span<const std::size_t> members) {
  return hypotheses[best_pictured(hypotheses, members)].hypothesis.picture;
}

}  // namespace myotis
