#pragma once

#include <optional>
#include <vector>

#include "myotis/base/report_candidates.h"

namespace myotis {

/// Spends a limited number of reports on the best hypotheses, keeping most of them until the team has been heard out.
/// The calls are those of BaseStation.
class Arbiter {
 public:
  explicit Arbiter(const BaseConfig& config) : config_(config) {}

  /// All there are, each in the place that it had before.
  void set_hypotheses(Time now, std::vector<SharedHypothesis> hypotheses);
  void on_all_uavs_down(Time now);

  std::optional<ArtifactReport> next_report(Time now);
  void on_report_result(bool scored);
  bool has_reports_left() const;
  /// The reports that have been answered, in order.
  const std::vector<PastReport>& history() const { return history_; }

 private:
  /// How many reports the schedule allows up to `now`.
  int reports_allowed(Time now) const;
  /// Whether all UAVs are down and what the network held has had time to arrive.
  bool has_heard_all(Time now) const;

  BaseConfig config_;
  std::vector<SharedHypothesis> hypotheses_;
  std::vector<PastReport> history_;
  std::vector<ReportCandidate> candidates_;
  std::optional<ReportCandidate> awaiting_result_;
  std::optional<Time> all_down_since_;
  Time last_news_;
  Time last_asked_;
};

}  // namespace myotis
