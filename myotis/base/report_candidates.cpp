#include "myotis/base/report_candidates.h"

#include <algorithm>

#include "myotis/base/heading_belief.h"

namespace myotis {
namespace {

/// A report within this of an artifact of its class scores.
constexpr double kScoringRadiusM = 5;
/// Reports of one class that are nearer than this to each other say the same.
constexpr double kSamePlaceM = 1.7;
constexpr double kPlausibleClassShare = 0.15;
constexpr double kWorthAnotherTry = 0.5;
constexpr double kLeastSuccessRate = 0.3;

bool is_within(double radius_m, const ArtifactReport& a, const ArtifactReport& b) {
  return a.kind == b.kind && (a.position - b.position).norm() < radius_m;
}

class CandidateFilter {
 public:
  CandidateFilter(std::span<const SharedHypothesis> hypotheses, std::span<const PastReport> history,
                  const BaseConfig& config)
      : hypotheses_(hypotheses),
        history_(history),
        config_(config),
        // The first find is seldom far from the entrance.
        heading_(hypotheses.empty() ? Vec3::Zero() : hypotheses.front().hypothesis.position, history, kScoringRadiusM) {
  }

  void add_candidates(const MergedHypothesis& merged, std::vector<ReportCandidate>& candidates) const {
    const auto offer = [&](const ArtifactReport& report, bool long_shot, double tried_within_m = kSamePlaceM) {
      if (is_in_area(report) && !was_tried(report, tried_within_m)) candidates.push_back({report, merged, long_shot});
    };
    const auto scored = reports_resting_on(merged, true);
    const auto missed = reports_resting_on(merged, false);
    const HeadingBelief::Aim aim = scored == 0 ? heading_.aim_at(merged) : HeadingBelief::Aim{merged.position};
    const ArtifactReport first_choice{likeliest_class(merged.classes), aim.position};
    if (scored == 0) {
      offer(first_choice, (missed > 0 && aim.chance < kWorthAnotherTry) || is_near_past_report(first_choice, merged) ||
                              is_discredited(merged));
    }
    if (scored == 0 && missed > 0) {
      for (const ArtifactClass kind : runner_up_classes(merged)) offer({kind, aim.position}, true);
    }
    // Where UAVs disagree on the place, one may have drifted far, or they saw two artifacts.
    if (scored + missed > 0 && scored < 2) {
      for (const Vec3& end : disputed_positions(merged)) offer({first_choice.kind, end}, true, kSamePlaceM / 3);
    }
  }

 private:
  bool is_in_area(const ArtifactReport& report) const {
    return !config_.bounds || config_.bounds->exteriorDistance(report.position) <= kScoringRadiusM;
  }

  bool was_tried(const ArtifactReport& report, double radius_m) const {
    return std::ranges::any_of(
        history_, [&](const PastReport& past) { return is_within(radius_m, past.candidate.report, report); });
  }

  std::ptrdiff_t reports_resting_on(const MergedHypothesis& merged, bool scored) const {
    return std::ranges::count_if(
        history_, [&](const PastReport& past) { return past.may_have_scored() == scored && past.rests_on(merged); });
  }

  static std::vector<ArtifactClass> runner_up_classes(const MergedHypothesis& merged) {
    std::vector<ArtifactClass> kinds;
    for (std::size_t i = 0; i < kArtifactClassCount; ++i) {
      if (merged.classes[i] >= kPlausibleClassShare) kinds.push_back(static_cast<ArtifactClass>(i));
    }
    std::erase(kinds, likeliest_class(merged.classes));
    return kinds;
  }

  bool has_member_from(NodeId uav, const MergedHypothesis& merged) const {
    return std::ranges::any_of(merged.members, [&](std::size_t member) { return hypotheses_[member].uav == uav; });
  }

  /// Such a report was probably of the same artifact, unless it scored and one UAV saw both and tells them apart.
  bool is_near_past_report(const ArtifactReport& report, const MergedHypothesis& merged) const {
    return std::ranges::any_of(history_, [&](const PastReport& past) {
      const auto saw_both = [&](std::size_t member) {
        return has_member_from(hypotheses_[member].uav, past.candidate.evidence);
      };
      return !past.rests_on(merged) && is_within(kScoringRadiusM, past.candidate.report, report) &&
             !(past.may_have_scored() && std::ranges::any_of(merged.members, saw_both));
    });
  }

  /// Whether each of its UAVs has used up its share of the reports, and mostly on misses.
  bool is_discredited(const MergedHypothesis& merged) const {
    return std::ranges::all_of(merged.members, [&](std::size_t member) {
      int made = 0;
      int scored = 0;
      for (const PastReport& past : history_) {
        if (!has_member_from(hypotheses_[member].uav, past.candidate.evidence)) continue;
        ++made;
        scored += past.may_have_scored() ? 1 : 0;
      }
      return made * config_.uav_count >= config_.report_limit && scored < kLeastSuccessRate * made;
    });
  }

  /// Those of the two members that lie farthest apart, unless they are in the same place.
  std::vector<Vec3> disputed_positions(const MergedHypothesis& merged) const {
    std::vector<Vec3> ends;
    double widest_m = kSamePlaceM;
    for (const std::size_t a : merged.members) {
      for (const std::size_t b : merged.members) {
        const Vec3& first = hypotheses_[a].hypothesis.position;
        const Vec3& second = hypotheses_[b].hypothesis.position;
        if ((first - second).norm() <= widest_m) continue;
        widest_m = (first - second).norm();
        ends = {first, second};
      }
    }
    return ends;
  }

  std::span<const SharedHypothesis> hypotheses_;
  std::span<const PastReport> history_;
  const BaseConfig& config_;
  HeadingBelief heading_;
};

}  // namespace

bool PastReport::is_repeated_by(const ArtifactReport& report) const {
  return is_within(kSamePlaceM, candidate.report, report);
}

std::vector<ReportCandidate> report_candidates(std::span<const SharedHypothesis> hypotheses,
                                               std::span<const PastReport> history, const BaseConfig& config) {
  const CandidateFilter filter(hypotheses, history, config);
  std::vector<ReportCandidate> candidates;
  for (const MergedHypothesis& merged : merge_hypotheses(hypotheses, config.settings.merge_radius_m)) {
    filter.add_candidates(merged, candidates);
  }
  return candidates;
}

}  // namespace myotis
