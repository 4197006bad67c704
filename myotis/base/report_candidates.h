#pragma once

#include <span>
#include <vector>

#include "myotis/base/artifact_report.h"
#include "myotis/base/base_config.h"
#include "myotis/base/merged_hypothesis.h"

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
  bool scored = false;
};

/// The arbiter's filters: what is still worth reporting, given the area and the reports so far. `hypotheses` must keep
/// their places from call to call.
std::vector<ReportCandidate> report_candidates(std::span<const SharedHypothesis> hypotheses,
                                               std::span<const PastReport> history, const BaseConfig& config);

}  // namespace myotis
