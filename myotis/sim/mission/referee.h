#pragma once

#include <vector>

#include "myotis/base/artifact_report.h"
#include "myotis/report/run_record.h"
#include "myotis/scenario/scenario.h"

namespace myotis {

/// Scores the base's reports against the true artifacts.
class Referee {
 public:
  explicit Referee(const Scenario& scenario);

  bool takes_reports() const { return std::ssize(reports_) < report_limit_; }
  /// Whether the report scores: it takes the nearest artifact of its class within 5 m that has not yet scored.
  bool judge(Time now, const ArtifactReport& report);

  int score() const;
  const std::vector<RunRecord::Artifact>& artifacts() const { return artifacts_; }
  const std::vector<RunRecord::Report>& reports() const { return reports_; }

 private:
  int report_limit_;
  std::vector<RunRecord::Artifact> artifacts_;
  std::vector<RunRecord::Report> reports_;
};

}  // namespace myotis
