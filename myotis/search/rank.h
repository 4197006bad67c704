#pragma once

#include <compare>

namespace myotis {

/// A goal of a lower tier is taken only when those of the higher ones are used up or out of reach.
enum class Tier {
  /// Frontiers in a teammate's ground that lead to nothing new.
  kSpent,
  /// Surface that shows little, and any surface while the search is drawn to a place.
  kScraps,
  /// Ground that a teammate has covered poorly, or has perhaps explored.
  kSecondPass,
  kWanted
};

/// Orders goals: by tier, and within one by value.
struct Rank {
  Tier tier = Tier::kWanted;
  /// In the SphereMap's costs.
  double value = 0;

  Rank operator+(double more) const { return {tier, value + more}; }
  Rank operator-(double less) const { return {tier, value - less}; }
  auto operator<=>(const Rank&) const = default;
};

}  // namespace myotis
