#include "myotis/search/reward.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// A user's reward sees one number, in which each lower tier is down by more than any journey that a battery allows.
constexpr double kTierStep = 2500;
/// Below this, a frontier has only perhaps been explored.
constexpr double kLikelyExplored = 0.5;
constexpr double kClaimedFrontierPenalty = 70;
/// Above the cost of any metre flown, so that a step towards the operator's place always pays.
constexpr double kAttractionPerM = 6;

}  // namespace

std::optional<Rank> RewardFunction::operator()(const Viewpoint& viewpoint, const Journey& journey,
                                               const TeamMaps& team) const {
  const std::optional<Rank> rank = built_in(viewpoint, journey, team);
  if (!rank || !users_own) return rank;
  const int tiers_down = static_cast<int>(Tier::kWanted) - static_cast<int>(rank->tier);
  const std::optional<double> reward =
      users_own({viewpoint.position, viewpoint.kind == Viewpoint::Kind::kFrontier, viewpoint.value, journey.cost,
                 journey.deeper, rank->value - tiers_down * kTierStep});
  return reward && !std::isnan(*reward) ? std::optional(Rank{Tier::kWanted, *reward}) : std::nullopt;
}

std::optional<Rank> RewardFunction::built_in(const Viewpoint& viewpoint, const Journey& journey,
                                             const TeamMaps& team) const {
  const double spare = journey.budget - journey.cost - journey.deeper;
  if (spare < 0) return std::nullopt;
  // A user's reward, which takes the place of a tour, is given that of the dead-end strategy.
  const bool goes_deep = strategy == Strategy::kDeadEnd || (strategy == Strategy::kTour && users_own);
  const double travel = -journey.cost + (goes_deep ? settings.depth_weight * journey.deeper : 0);
  const double own = viewpoint.value + travel;
  const double wish = attraction ? -kAttractionPerM * (viewpoint.position - *attraction).norm() : 0;

  if (viewpoint.kind == Viewpoint::Kind::kSurface) {
    if (team.is_covered(viewpoint.position)) return std::nullopt;
    const bool scrap = viewpoint.gain < settings.major_surface_facets;
    if (scrap && !thorough) return std::nullopt;
    return Rank{attraction || scrap ? Tier::kScraps : Tier::kWanted, own + wish};
  }
  if (attraction) return Rank{Tier::kWanted, own + wish};

  const double unclaimed = own - kClaimedFrontierPenalty * team.claim_on(viewpoint.position);
  const double explored = team.explored(viewpoint.position);
  if (explored == 0) return Rank{Tier::kWanted, unclaimed};
  const std::optional<TeamMaps::Onward> onward = team.onward(viewpoint.position);
  const Rank beyond = onward && 2 * onward->cost < spare ? onward->reward : Rank{Tier::kSpent, 0};
  return Rank{explored < kLikelyExplored ? std::max(beyond.tier, Tier::kSecondPass) : beyond.tier,
              explored * (travel + beyond.value) + (1 - explored) * unclaimed};
}

}  // namespace myotis
