#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>

#include "myotis/report/run_record.h"
#include "myotis/scenario/scenario.h"
#include "myotis/sim/world/scene.h"

namespace myotis {

struct MissionProgress {
  Time time;
  int airborne = 0;
  int down = 0;
  int crashed = 0;
  /// Of all UAVs together.
  double distance_m = 0;
  int score = 0;
};

class Arena;
class BaseStation;

BaseConfig base_config_of(const Scenario& scenario);

/// Someone who brings the mission's base, and works at it from other threads.
class MissionOperator {
 public:
  virtual ~MissionOperator() = default;

  /// Made from base_config_of(). The mission uses it only within lend_base(), and reads it after its end.
  virtual BaseStation& base() = 0;
  /// Called each epoch, and may wait. It must call `use` once and give its result: whether the mission ends here.
  virtual bool lend_base(Time now, const Arena& arena, const std::function<bool()>& use) = 0;
};

struct MissionOptions {
  std::uint64_t seed = 1;
  /// 0 for one a core. It has no effect on the outcome.
  int threads = 0;
  /// If not empty, each UAV's sensors are recorded to NAME/recording.mcap in this folder.
  std::filesystem::path recording_folder;
  /// Called once a simulated second.
  std::function<void(const MissionProgress&)> on_progress;
  /// Asked ten times a simulated second. True ends the mission where it stands.
  std::function<bool()> stop;
  /// Null leaves the base to itself.
  MissionOperator* attendant = nullptr;
};

/// Flies `scenario` in `scene`, which was built from it, until its time is up, or until all UAVs are down and the base
/// has nothing left to report.
RunRecord fly_mission(const Scenario& scenario, Scene scene, const MissionOptions& options);

}  // namespace myotis
