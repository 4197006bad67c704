#pragma once

#include <deque>

#include "myotis/links/radio/mission_wall_clock.h"
#include "myotis/onboard/worker.h"
#include "myotis/processes/piloted_craft.h"
#include "myotis/processes/sensor_drivers.h"
#include "myotis/processes/world_lock.h"

namespace myotis {

/// The crafts at the end of an epoch, for other threads.
struct ArenaGlance {
  /// Without the score.
  MissionProgress progress;
  std::vector<std::optional<Vec3>> antennas;
  std::vector<bool> down;
};

/// Runs an arena on the wall clock, with its autopilots and sensors on real links.
class LiveArena {
 public:
  /// All must outlive it. Between start() and stop(), other threads may only read the arena's world, under `lock`.
  LiveArena(const Scenario& scenario, Arena& arena, std::deque<PilotedCraft>& pilots, WorldLock& lock,
            const RosNode& node);

  /// `brake` is the clock's. It holds that back wherever the physics cannot keep up.
  void start(const MissionWallClock& clock, ClockBrake& brake);
  /// The newest since the last call, if any. For one thread. Throws if one of its own has failed.
  std::optional<ArenaGlance> take_glance();
  /// Gives the time reached. Crafts on the ground then come to rest, for the record.
  Time stop();

 private:
  void catch_up(const MissionWallClock& clock, ClockBrake& brake);
  void step_physics();
  void trigger_hazards();
  void end_epoch();
  void begin_epoch();

  Arena& arena_;
  std::deque<PilotedCraft>& pilots_;
  WorldLock& lock_;
  std::deque<SensorDrivers> drivers_;
  Time now_;
  std::vector<Surroundings> surroundings_;
  std::vector<Box> waiting_triggers_;
  /// Places that have set off a trigger, until the world can be changed.
  std::vector<Vec3> triggering_;
  Mailbox<ArenaGlance> glances_{256};
  std::deque<Worker> workers_;
};

}  // namespace myotis
