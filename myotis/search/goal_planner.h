#pragma once

#include <optional>
#include <string>
#include <vector>

#include "myotis/search/tour_planner.h"

namespace myotis {

/// Why a goal was chosen or dropped.
struct GoalNote {
  bool chosen = false;
  Vec3 position = Vec3::Zero();
  std::string text;
};

/// Chooses where to search next: by a tour, or else by reward, among the viewpoints nearby while one is worth its cost
/// and otherwise among all. A user's reward and an attraction always choose by reward.
class GoalPlanner {
 public:
  GoalPlanner(const SearchSettings& settings, Strategy strategy, const SearchMaps& maps, std::uint64_t seed,
              Objective objective = Objective::kArtifacts)
      : reward_{settings, strategy}, maps_(maps), cache_(settings, maps, seed, objective), team_(objective) {}
  GoalPlanner(const GoalPlanner&) = delete;
  GoalPlanner& operator=(const GoalPlanner&) = delete;

  /// Call after each update of the SphereMap.
  void update(const SearchSituation& given);
  /// In place of update(): keeps the viewpoints true, for teammates' sake, and chooses no goal.
  void survey(const Vec3& position);
  /// The goal and, if it can be passed without stopping, those after it. Empty when nothing is left within reach.
  const std::vector<Viewpoint>& goals() const { return goals_; }
  /// Call often: drops the goal once the UAV has taken its view.
  void note_arrival(const VehicleState& state);
  /// Drops the goal and blocks the place around it.
  void give_up(const std::string& reason);

  void set_attraction(const std::optional<Vec3>& position) { reward_.attraction = position; }
  void set_reward(SearchReward reward) { reward_.users_own = std::move(reward); }
  void set_thorough(bool thorough) { reward_.thorough = thorough; }
  /// `position` is the UAV's own.
  void set_team(const std::vector<TeammateReport>& reports, const Vec3& position = Vec3::Zero());
  void unblock(const Cylinder& area) { cache_.unblock(area); }
  /// Moves the viewpoints and goals. Teammates' maps must be set again.
  void follow(const AnchorMoves& moves);

  /// Whether a frontier within the battery is cut off by fog alone.
  bool has_frontier_behind_fog(const Vec3& position, double budget) const;
  std::vector<LtvMap::Frontier> frontiers() const;
  std::vector<GoalNote> take_notes() { return std::exchange(notes_, {}); }

 private:
  struct Choice {
    Viewpoint viewpoint;
    Rank reward;
    double cost;
  };

  bool is_touring() const { return reward_.strategy == Strategy::kTour && !reward_.users_own && !reward_.attraction; }
  void refresh(const Vec3& position, const Vec3& ahead, std::optional<int> keep);
  void choose_by_tour(const SearchSituation& situation);
  void choose_by_reward(const SearchSituation& situation);
  /// Most viewpoints can then be passed over without a route to them.
  std::vector<std::pair<Rank, int>> by_best_possible_reward(const std::vector<int>& ids, const Vec3& from) const;
  std::optional<Choice> best_of(const std::vector<int>& ids, const CostField& reach, const CostField& depth,
                                const SearchSituation& situation) const;
  std::optional<Choice> choose_locally(const SearchSituation& situation, const CostField& reach,
                                       const CostField& depth) const;
  std::optional<Choice> choose_globally(const SearchSituation& situation) const;
  std::optional<Viewpoint> choose_next(const Choice& first, const SearchSituation& situation,
                                       const CostField& depth) const;
  /// A frontier that has just receded often reappears a little further on, once spheres have filled the new space.
  bool should_linger(bool frontier_goes_on);
  void adopt(const Viewpoint& viewpoint, const std::string& reason);
  void adopt(const Choice& choice, const char* scope);
  void drop(const std::string& reason);
  std::optional<int> goal_id() const;

  RewardFunction reward_;
  SearchMaps maps_;
  ViewpointCache cache_;
  TeamMaps team_;
  TourPlanner tour_{reward_, maps_, cache_, team_};
  std::vector<Viewpoint> goals_;
  std::vector<GoalNote> notes_;
  int lingered_ = 0;
  Time last_global_time_;
  Rank last_global_reward_;
  Interval global_planning_{std::chrono::seconds(3)};
};

}  // namespace myotis
