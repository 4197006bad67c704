#pragma once

#include <optional>

#include "myotis/search/search_reward.h"
#include "myotis/search/team_maps.h"
#include "myotis/search/viewpoint_cache.h"

namespace myotis {

/// What going to a viewpoint would take, in the SphereMap's costs.
struct Journey {
  /// D(ξ_UAV, ξ).
  double cost = 0;
  /// D(home, ξ) - D(home, ξ_UAV).
  double deeper = 0;
  /// What the battery has left for both, with the way home from the UAV's place already set aside.
  double budget = 0;
};

/// The strategy's reward for a viewpoint, with the team's maps and the operator's wish weighed in.
struct RewardFunction {
  SearchSettings settings;
  Strategy strategy = Strategy::kGreedy;
  /// The search is drawn towards this place.
  std::optional<Vec3> attraction;
  /// Whether surface viewpoints that show little are goals at all.
  bool thorough = true;
  /// If set, it has the last word.
  SearchReward users_own;

  /// Nothing if the viewpoint is no goal: beyond the battery, or covered by a teammate.
  std::optional<Rank> operator()(const Viewpoint& viewpoint, const Journey& journey, const TeamMaps& team) const;
  std::optional<Rank> built_in(const Viewpoint& viewpoint, const Journey& journey, const TeamMaps& team) const;
};

}  // namespace myotis
