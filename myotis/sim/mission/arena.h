#pragma once

#include <deque>

#include "myotis/sim/mission/explored_space.h"
#include "myotis/sim/mission/mission.h"
#include "myotis/sim/mission/referee.h"
#include "myotis/sim/mission/simulated_craft.h"

namespace myotis {

/// The truth of one mission, whoever flies it: the scene, its hazards, the crafts and the referee.
class Arena {
 public:
  /// `scenario` must outlive it.
  Arena(const Scenario& scenario, Scene built_scene, std::uint64_t seed);

  /// Starts the hazards that the crafts' tracks set off. It may change the world.
  void trigger_hazards();
  /// For the epoch that begins at `now`.
  Surroundings surroundings_of(const SimulatedCraft& craft, Time now) const;
  /// Crashes the crafts that met during the last epoch.
  void collide_crafts();

  bool all_down() const;
  /// Of each craft's radio; nothing for a wreck.
  std::vector<std::optional<Vec3>> antennas() const;
  MissionProgress progress(Time now) const;
  /// All of the run's record but the flights, the radio and the base's part.
  RunRecord record(Time now);

  Scene scene;
  Hazards hazards;
  std::deque<SimulatedCraft> crafts;
  Referee referee;
  ExploredSpace explored;

 private:
  const Scenario& scenario_;
  std::uint64_t seed_;
};

}  // namespace myotis
