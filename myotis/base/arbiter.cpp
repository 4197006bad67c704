#include "myotis/base/arbiter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace myotis {
namespace {

/// The quiet after which a network with no UAV in the air has delivered what it can.
constexpr Duration kDeliveryTime = std::chrono::seconds(10);
/// Reports still unused this long before the end are to spare.
constexpr Duration kLastCall = std::chrono::seconds(30);

/// The UAVs that agree, the confidence in the reported class, the detections, and how readily the class is seen at all.
using Merits = std::array<double, 4>;
constexpr Merits kMeritWeights{0.35, 0.3, 0.25, 0.1};

Merits merits_of(const ReportCandidate& candidate) {
  const MergedHypothesis& evidence = candidate.evidence;
  return {static_cast<double>(evidence.members.size()),
          evidence.confidence * evidence.classes[static_cast<std::size_t>(candidate.report.kind)],
          static_cast<double>(evidence.detections), size_of(candidate.report.kind).norm()};
}

/// The weighted sum of its percentiles among all.
double performance_index(const Merits& merits, const std::vector<Merits>& all) {
  double index = 0;
  for (std::size_t i = 0; i < merits.size(); ++i) {
    const auto beaten = std::ranges::count_if(all, [&](const Merits& other) { return other[i] < merits[i]; });
    index += kMeritWeights[i] * static_cast<double>(beaten) / static_cast<double>(all.size());
  }
  return index;
}

bool is_survivor(const ReportCandidate& candidate) { return candidate.report.kind == ArtifactClass::kSurvivor; }

std::optional<ReportCandidate> best_candidate(const std::vector<ReportCandidate>& candidates, bool long_shots) {
  std::vector<const ReportCandidate*> eligible;
  std::vector<Merits> all;
  for (const ReportCandidate& candidate : candidates) {
    if (candidate.long_shot != long_shots) continue;
    eligible.push_back(&candidate);
    all.push_back(merits_of(candidate));
  }
  if (eligible.empty()) return std::nullopt;
  const auto best = std::ranges::max_element(all, {}, [&](const Merits& one) { return performance_index(one, all); });
  return *eligible[static_cast<std::size_t>(best - all.begin())];
}

}  // namespace

void Arbiter::set_hypotheses(Time now, std::vector<SharedHypothesis> hypotheses) {
  hypotheses_ = std::move(hypotheses);
  last_news_ = now;
  update_candidates();
}

void Arbiter::add_ruling(Ruling ruling) {
  rulings_.push_back(std::move(ruling));
  update_candidates();
}

void Arbiter::restore(std::vector<Ruling> rulings, std::vector<PastReport> history) {
  rulings_ = std::move(rulings);
  history_ = std::move(history);
  update_candidates();
}

void Arbiter::update_candidates() {
  const std::vector<SharedHypothesis> corrected = with_corrected_classes(hypotheses_, rulings_);
  candidates_ = report_candidates(corrected, history_, config_);
  requests_.clear();
  if (rulings_.empty()) return;

  std::erase_if(candidates_, [&](const ReportCandidate& candidate) {
    const Ruling* ruling = ruling_on(candidate.evidence.members, rulings_);
    return ruling != nullptr && ruling->verdict == Verdict::kReject;
  });
  for (const MergedHypothesis& merged : merge_hypotheses(corrected, config_.settings.merge_radius_m)) {
    const Ruling* ruling = ruling_on(merged.members, rulings_);
    if (ruling == nullptr || ruling->verdict != Verdict::kReport) continue;
    const auto since = std::span(history_).subspan(ruling->reports_before);
    if (std::ranges::none_of(since, [&](const PastReport& past) { return past.rests_on(merged); })) {
      requests_.push_back({{likeliest_class(merged.classes), merged.position}, merged});
    }
  }
}

std::optional<std::string> Arbiter::objection_to_report(Time now, const QueuedArtifact& artifact) const {
  const MergedHypothesis& evidence = artifact.evidence;
  const auto is_this = [&](const ReportCandidate& other) {
    return share_a_member(other.evidence.members, evidence.members);
  };
  if (now > config_.mission_end) return "the mission has ended; export the artifacts instead";
  if (artifact.result == ReportResult::kScored) return "it has already scored; choose another";
  if (artifact.result == ReportResult::kPending || std::ranges::any_of(requests_, is_this)) {
    return "it is being reported; wait for the result";
  }
  if (std::ssize(history_) + std::ssize(requests_) >= config_.report_limit) {
    return "no reports are left; export the artifacts instead";
  }
  const auto missed_so = [&](const PastReport& past) {
    return past.result == ReportResult::kMissed && past.is_repeated_by({artifact.kind, evidence.position});
  };
  if (std::ranges::any_of(history_, missed_so)) return "the same report has already missed; correct its class first";
  return std::nullopt;
}

void Arbiter::on_all_uavs_down(Time now) {
  if (!all_down_since_) all_down_since_ = now;
}

int Arbiter::reports_allowed(Time now) const {
  const BaseSettings& settings = config_.settings;
  const double final_phase_start_s = seconds(config_.mission_end) - settings.final_phase_s;
  if (all_down_since_ || seconds(now) >= final_phase_start_s) return config_.report_limit;
  if (seconds(now) < settings.first_report_s) return 0;
  const double progress = (seconds(now) - settings.first_report_s) / (final_phase_start_s - settings.first_report_s);
  const double early_reports = std::floor(settings.early_share * config_.report_limit);
  return static_cast<int>(std::min(early_reports, 1 + progress * early_reports));
}

bool Arbiter::has_heard_all(Time now) const {
  return all_down_since_ && now >= std::max(*all_down_since_, last_news_) + kDeliveryTime;
}

std::optional<ReportCandidate> Arbiter::scheduled_candidate(Time now) const {
  const auto survivors = std::ranges::count_if(history_, is_survivor, &PastReport::candidate);
  if (std::ssize(history_) - survivors >= reports_allowed(now)) return std::nullopt;
  if (auto likely = best_candidate(candidates_, false)) return likely;
  if (!has_heard_all(now) && now < config_.mission_end - kLastCall) return std::nullopt;
  return best_candidate(candidates_, true);
}

std::optional<ArtifactReport> Arbiter::next_report(Time now) {
  last_asked_ = now;
  if (awaits_result() || now > config_.mission_end || std::ssize(history_) >= config_.report_limit) return std::nullopt;
  const bool by_operator = !requests_.empty();
  std::vector<ReportCandidate> survivors;
  std::ranges::copy_if(candidates_, std::back_inserter(survivors), is_survivor);
  std::optional<ReportCandidate> chosen = by_operator ? requests_.front() : best_candidate(survivors, false);
  if (!chosen) chosen = scheduled_candidate(now);
  if (!chosen) return std::nullopt;
  history_.push_back({*chosen, now, by_operator});
  update_candidates();
  return chosen->report;
}

void Arbiter::on_report_result(ReportResult result) {
  if (!awaits_result()) return;
  history_.back().result = result;
  update_candidates();
}

bool Arbiter::has_reports_left() const {
  if (std::ssize(history_) >= config_.report_limit || last_asked_ > config_.mission_end) return false;
  return !candidates_.empty() || !has_heard_all(last_asked_);
}

}  // namespace myotis
