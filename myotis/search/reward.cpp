#include "myotis/search/reward.h"

#include <cmath>

namespace myotis {
namespace {

// Goals of last resort rank below any journey that a battery allows.
constexpr double kMinorSurfaceReward = -5000;
constexpr double kTeammatesGroundReward = -8000;
constexpr double kClaimedFrontierPenalty = 40;
/// Above the cost of any metre flown, so that a step towards the operator's place always pays.
constexpr double kAttractionPerM = 6;

}  // namespace

std::optional<double> RewardFunction::operator()(const Viewpoint& viewpoint, const Journey& journey,
                                                 const TeamMaps& team) const {
  std::optional<double> reward = built_in(viewpoint, journey, team);
  if (!reward || !users_own) return reward;
  reward = users_own({viewpoint.position, viewpoint.kind == Viewpoint::Kind::kFrontier, viewpoint.value, journey.cost,
                      journey.deeper, *reward});
  return reward && !std::isnan(*reward) ? reward : std::nullopt;
}

std::optional<double> RewardFunction::built_in(const Viewpoint& viewpoint, const Journey& journey,
                                               const TeamMaps& team) const {
  const double spare = journey.budget - journey.cost - journey.deeper;
  if (spare < 0) return std::nullopt;
  const double travel = -journey.cost + (strategy == Strategy::kDeadEnd ? settings.depth_weight * journey.deeper : 0);
  const double own = viewpoint.value + travel;
  const double wish = attraction ? -kAttractionPerM * (viewpoint.position - *attraction).norm() : 0;

  if (viewpoint.kind == Viewpoint::Kind::kSurface) {
    if (team.is_covered(viewpoint.position)) return std::nullopt;
    const bool scrap = viewpoint.gain < settings.major_surface_facets;
    if (scrap && !thorough) return std::nullopt;
    const bool minor = attraction || scrap;
    return own + wish + (minor ? kMinorSurfaceReward : 0);
  }
  if (attraction) return own + wish;

  const double unclaimed = own - (team.is_claimed(viewpoint.position) ? kClaimedFrontierPenalty : 0);
  const double explored = team.explored(viewpoint.position);
  if (explored == 0) return unclaimed;
  const std::optional<TeamMaps::Onward> onward = team.onward(viewpoint.position);
  const bool leads_on = onward && 2 * onward->cost < spare;
  return explored * (travel + (leads_on ? onward->reward : kTeammatesGroundReward)) + (1 - explored) * unclaimed;
}

}  // namespace myotis
