#pragma once

#include <set>

#include "myotis/mission/behaviour.h"
#include "myotis/search/explorer.h"
#include "myotis/search/path_enhancement.h"
#include "myotis/search/second_look.h"

namespace myotis {

/// The behaviour that searches: it flies to the explorer's goals, and turns aside for a second look at a glimpse.
class Searching final : public Behaviour {
 public:
  Searching(const UavConfig& config, const SearchMaps& maps);

  /// The goals wanted: none, those that leave the time to get home, or any.
  enum class Scope { kNone, kWithinBattery, kAny };
  /// Keeps the viewpoints and goals up to date, whether or not the UAV is flying to them.
  std::vector<UavEvent> think(const Situation& situation, Scope scope);
  bool has_goal() const { return look_ || !explorer.goals().empty(); }
  std::optional<Vec3> goal() const;
  Decision step(const Situation& situation) override;
  Decision review(const Situation& situation, double stalled_s) override;
  void forget_bias() { bias_ = {}; }

  Explorer explorer;

 private:
  void hear_team(const Situation& situation);
  void choose_look(const Situation& situation, Decision& decision);
  void enhance(const Situation& situation);

  SearchMaps maps_;
  std::set<std::uint32_t> dismissed_;
  PathBias bias_;
  SecondLook second_look_;
  std::optional<LookPose> look_;
  Perturbation perturbation_;
  std::optional<int> stalled_goal_;
  std::size_t team_maps_heard_ = 0;
  Interval team_update_{std::chrono::seconds(4)};
  Interval enhancement_{std::chrono::seconds(1)};
};

}  // namespace myotis
