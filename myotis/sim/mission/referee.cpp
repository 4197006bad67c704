#include "myotis/sim/mission/referee.h"

#include <algorithm>

namespace myotis {

Referee::Referee(const Scenario& scenario) : report_limit_(scenario.report_limit) {
  for (const Scenario::Artifact& artifact : scenario.artifacts)
    artifacts_.push_back({artifact.kind, artifact.position});
}

bool Referee::judge(Time now, const ArtifactReport& report) {
  constexpr double kScoringRadiusM = 5;
  RunRecord::Artifact* nearest = nullptr;
  double nearest_m = kScoringRadiusM;
  for (RunRecord::Artifact& artifact : artifacts_) {
    const double distance_m = (artifact.position - report.position).norm();
    if (artifact.kind == report.kind && !artifact.scored && distance_m < nearest_m) {
      nearest = &artifact;
      nearest_m = distance_m;
    }
  }
  if (nearest != nullptr) nearest->scored = true;
  reports_.push_back({now, report.kind, report.position, nearest != nullptr});
  return nearest != nullptr;
}

int Referee::score() const { return static_cast<int>(std::ranges::count_if(artifacts_, &RunRecord::Artifact::scored)); }

}  // namespace myotis
