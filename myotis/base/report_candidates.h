#pragma once

#include <span>
#include <vector>

#include "myotis/base/artifact_report.h"
#include "myotis/base/base_config.h"
#include "myotis/base/ruling.h"

namespace myotis {

/// A report that could be made.
struct ReportCandidate {
  ArtifactReport report;
  /// What speaks for it.
  MergedHypothesis evidence;
  /// Worth only a report that nothing better needs.
  bool long_shot = false;
};

struct PastReport {
  ReportCandidate candidate;
  Time time;
  bool by_operator = false;
  ReportResult result = ReportResult::kPending;

  bool may_have_scored() const { return result != ReportResult::kMissed; }
  bool rests_on(const MergedHypothesis& merged) const {
    return share_a_member(candidate.evidence.members, merged.members);
  }
  /// Whether `report` would say the same again.
  bool is_repeated_by(const ArtifactReport& report) const;
};

/// The arbiter's filters: what is still worth reporting, given the area and the reports so far. `hypotheses` must keep
/// their places from call to call.
std::vector<ReportCandidate> report_candidates(std::span<const SharedHypothesis> hypotheses,
                                               std::span<const PastReport> history, const BaseConfig& config);

}  // namespace myotis
