#include "myotis/base/heading_belief.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace myotis {
namespace {

constexpr double kTeamHeadingSigma = radians(0.2);
constexpr int kHeadingStepsEachWay = 15;
constexpr double kHeadingStep = kTeamHeadingSigma / 4;
/// What else misplaces a find.
constexpr double kFindSigmaM = 1;
/// The rest are look-alikes, or of another class.
constexpr double kRealShare = 0.8;
constexpr double kClearlyLikelier = 0.05;

}  // namespace

HeadingBelief::HeadingBelief(Vec3 entrance, std::span<const PastReport> history, double scoring_radius_m)
    : entrance_(std::move(entrance)), history_(history), scoring_radius_m_(scoring_radius_m) {
  double total = 0;
  errors_.reserve(2 * kHeadingStepsEachWay + 1);
  for (int step = -kHeadingStepsEachWay; step <= kHeadingStepsEachWay; ++step) {
    const double error = step * kHeadingStep;
    double weight = std::exp(-square(error / kTeamHeadingSigma) / 2);
    for (const PastReport& past : history) {
      const MergedHypothesis& find = past.candidate.evidence;
      const auto first = std::ranges::find_if(history, [&](const PastReport& other) { return other.rests_on(find); });
      if (&*first == &past) weight *= likelihoods(find, error).sum();
    }
    errors_.emplace_back(error, weight);
    total += weight;
  }
  for (auto& entry : errors_) entry.second /= total;
}

Vec3 HeadingBelief::turned(const Vec3& position, double error) const {
  return position + error * Vec3::UnitZ().cross(position - entrance_);
}

double HeadingBelief::chance_of_hit(const Vec3& report, const Vec3& find, double error) const {
  constexpr double kNeverSure = 0.01;
  const double beyond_m = (report - turned(find, error)).norm() - scoring_radius_m_;
  return std::clamp(std::erfc(beyond_m / (std::sqrt(2.0) * kFindSigmaM)) / 2, kNeverSure, 1 - kNeverSure);
}

Vec2 HeadingBelief::likelihoods(const MergedHypothesis& find, double error) const {
  Vec2 likelihoods(kRealShare, 1 - kRealShare);
  for (const PastReport& past : history_) {
    const bool scored = past.result == ReportResult::kScored;
    if (!past.rests_on(find) || (!scored && past.result != ReportResult::kMissed)) continue;
    const double hit = chance_of_hit(past.candidate.report.position, past.candidate.evidence.position, error);
    likelihoods.array() *= scored ? Eigen::Array2d(hit, 0) : Eigen::Array2d(1 - hit, 1);
  }
  return likelihoods;
}

HeadingBelief::Aim HeadingBelief::aim_at(const MergedHypothesis& find) const {
  // The probability of each error together with the find's being real.
  std::vector<std::pair<double, double>> if_real = errors_;
  for (auto& [error, probability] : if_real) {
    const Vec2 own = likelihoods(find, error);
    probability *= own[0] / own.sum();
  }
  const auto aim_for = [&](double assumed) {
    Aim aim{turned(find.position, assumed)};
    for (const auto& [error, probability] : if_real)
      aim.chance += probability * chance_of_hit(aim.position, find.position, error);
    return aim;
  };
  Aim plain = aim_for(0);
  Aim best = plain;
  if (plain.chance > kRealShare - kClearlyLikelier) return plain;
  for (const auto& entry : errors_) best = std::ranges::max(best, aim_for(entry.first), {}, &Aim::chance);
  return best.chance > plain.chance + kClearlyLikelier ? best : plain;
}

}  // namespace myotis
