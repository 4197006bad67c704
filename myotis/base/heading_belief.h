#pragma once

#include <span>
#include <vector>

#include "myotis/base/report_candidates.h"

namespace myotis {

/// What the referee's verdicts say of the error of heading that the team's starts share. No UAV can see that error, and
/// far from the entrance it moves a find by more than a report may be off.
class HeadingBelief {
 public:
  struct Aim {
    Vec3 position;
    /// That a report there scores, if its class is right.
    double chance = 0;
  };

  /// The map turns about `entrance`.
  HeadingBelief(Vec3 entrance, std::span<const PastReport> history, double scoring_radius_m);

  /// The find's own position, unless another is clearly likelier to score.
  Aim aim_at(const MergedHypothesis& find) const;

 private:
  Vec3 turned(const Vec3& position, double error) const;
  double chance_of_hit(const Vec3& report, const Vec3& find, double error) const;
  /// Of the verdicts on a find's reports, if it is real and if it is not.
  Vec2 likelihoods(const MergedHypothesis& find, double error) const;

  Vec3 entrance_;
  std::span<const PastReport> history_;
  double scoring_radius_m_;
  /// Each error in radians, with its probability.
  std::vector<std::pair<double, double>> errors_;
};

}  // namespace myotis
