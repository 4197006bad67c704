#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "myotis/sim/mission/mission.h"

namespace myotis {

struct ProcessOptions {
  /// The `myotis` to start.
  std::filesystem::path program;
  /// The run's. The processes' configs, output and files go to `processes` in it, in place of an earlier run's.
  std::filesystem::path folder;
  /// HOST:PORT of the base's console.
  std::string console = "127.0.0.1:0";
  /// Gets the lines with which the base invites its operator.
  std::function<void(const std::string&)> on_console;
};

/// A mission in real time. This process plays the sensors, the autopilots, the safety pilots, the air and the referee,
/// on loopback, for a `myotis fly` of each UAV and a `myotis base`. They do not outlive it.
class ProcessMission {
 public:
  /// `scenario` must outlive it. Of `mission`, the threads and the attendant are not heeded.
  ProcessMission(const Scenario& scenario, Scene scene, MissionOptions mission, ProcessOptions options);
  /// Until then, the base goes on serving.
  ~ProcessMission();

  /// As fly_mission(). Call it once, at once. Throws std::runtime_error if a process ends unasked.
  RunRecord fly();
  /// How long the mission's clock has stood still, in all processes, because the machine was too busy.
  Duration paused() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace myotis
