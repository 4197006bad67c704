#pragma once

#include <set>

#include "myotis/mission/behaviour.h"
#include "myotis/search/goal_planner.h"
#include "myotis/search/path_enhancement.h"
#include "myotis/search/second_look.h"

namespace myotis {

/// The behaviour that searches: it flies to the goal planner's goals, and turns aside for a second look at a glimpse.
/// It succeeds when no goal is left within reach.
class Searching final : public Behaviour {
 public:
  /// The goals wanted: none, those that leave the time to get home, or any that may lead home.
  enum class Scope { kNone, kWithinBattery, kWayHome };

  Searching(const UavConfig& config, const SearchMaps& maps);

  /// Keeps the viewpoints and goals up to date, whether or not the UAV is flying to them.
  std::vector<UavEvent> think(const Situation& situation, Scope scope);
  Decision step(const Situation& situation) override;
  Decision give_up(const Situation& situation) override;
  void follow(const AnchorMoves& moves) override;

  /// After it has succeeded: whether a goal has come up that is worth turning back for, and that it has not turned
  /// back for before.
  bool take_fresh_goal(const SearchSettings& settings);

  /// The operator's place to search towards, which stays put in the world.
  void set_attraction(const std::optional<Vec3>& position) { attraction_ = position; }
  /// Admits goals again where it has given up.
  void unblock(const Cylinder& area) { planner_.unblock(area); }

  /// Null if it has none.
  const Viewpoint* goal() const { return planner_.goals().empty() ? nullptr : &planner_.goals().front(); }
  std::vector<LtvMap::Frontier> frontiers() const { return planner_.frontiers(); }

 private:
  void hear_team(const Situation& situation);
  void choose_look(const Situation& situation, Decision& decision);
  void note_hidden_ground(const Situation& situation);
  void consider_fog(const Situation& situation, Decision& decision);
  PathBias bias(const Situation& situation);

  SearchMaps maps_;
  GoalPlanner planner_;
  Scope scope_ = Scope::kNone;
  std::optional<Vec3> attraction_;
  std::optional<Time> goalless_since_;
  std::vector<Anchored> turned_back_for_;
  bool had_frontier_ = false;
  /// Where the frontiers ran out with traffic near, which may have hidden more: all such places, and one still to
  /// revisit.
  std::vector<Anchored> crowded_ends_;
  std::optional<Anchored> revisit_;

  SecondLook second_look_;
  std::optional<LookPose> look_;
  std::set<std::uint32_t> dismissed_;

  Perturbation perturbation_;
  std::size_t team_maps_heard_ = 0;
  Interval team_update_{std::chrono::seconds(4)};
  /// It runs while no frontier is the goal.
  std::optional<Time> fog_due_;
  Interval enhancement_{std::chrono::seconds(1)};
};

}  // namespace myotis
