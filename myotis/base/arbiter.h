#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/base/artifact_queue.h"

namespace myotis {

/// Spends a limited number of reports on the best hypotheses, keeping most of them until the team has been heard out.
/// The operator's rulings go first, and then survivors, whatever the schedule. The calls are those of BaseStation.
class Arbiter {
 public:
  explicit Arbiter(const BaseConfig& config) : config_(config) {}

  /// All there are, each in the place that it had before.
  void set_hypotheses(Time now, std::vector<SharedHypothesis> hypotheses);
  void on_all_uavs_down(Time now);

  std::optional<ArtifactReport> next_report(Time now);
  void on_report_result(ReportResult result);
  bool has_reports_left() const;
  /// All reports, in order. Only the last can be pending.
  const std::vector<PastReport>& history() const { return history_; }

  void add_ruling(Ruling ruling);
  const std::vector<Ruling>& rulings() const { return rulings_; }
  /// Why the operator cannot have this reported now, if so.
  std::optional<std::string> objection_to_report(Time now, const QueuedArtifact& artifact) const;

  /// After set_hypotheses().
  void restore(std::vector<Ruling> rulings, std::vector<PastReport> history);

 private:
  void update_candidates();
  bool awaits_result() const { return !history_.empty() && history_.back().result == ReportResult::kPending; }
  std::optional<ReportCandidate> scheduled_candidate(Time now) const;
  /// How many reports, other than of survivors, the schedule allows up to `now`.
  int reports_allowed(Time now) const;
  /// Whether all UAVs are down and what the network held has had time to arrive.
  bool has_heard_all(Time now) const;

  BaseConfig config_;
  std::vector<SharedHypothesis> hypotheses_;
  std::vector<PastReport> history_;
  std::vector<Ruling> rulings_;
  std::vector<ReportCandidate> candidates_;
  /// What the operator wants reported.
  std::vector<ReportCandidate> requests_;
  std::optional<Time> all_down_since_;
  Time last_news_;
  Time last_asked_;
};

}  // namespace myotis
