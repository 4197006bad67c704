#pragma once

#include "myotis/mission/flight_context.h"
#include "myotis/search/explorer.h"
#include "myotis/search/path_enhancement.h"
#include "myotis/search/second_look.h"

namespace myotis {

/// The behaviour that searches: it flies to the explorer's goals, and turns aside for a second look at a glimpse.
class Searching {
 public:
  explicit Searching(FlightContext& flight);

  /// The goals wanted: none, those that leave the time to get home, or any.
  enum class Scope { kNone, kWithinBattery, kAny };
  /// Keeps the viewpoints and goals up to date, whether or not the UAV is flying to them.
  void think(Scope scope);
  bool has_goal() const { return look_ || !explorer.goals().empty(); }
  std::optional<Vec3> goal() const;
  void fly();

  Explorer explorer;

 private:
  void hear_team();
  void choose_look();
  void watch_progress();
  void enhance();

  FlightContext& flight_;
  SecondLook second_look_;
  std::optional<LookPose> look_;
  Perturbation perturbation_;
  std::optional<int> stalled_goal_;
  std::uint32_t team_maps_heard_ = 0;
  Interval team_update_{std::chrono::seconds(4)};
  Interval enhancement_{std::chrono::seconds(1)};
};

}  // namespace myotis
