#pragma once

#include <deque>

#include "myotis/links/radio/clock_brake.h"
#include "myotis/processes/base_api.h"
#include "myotis/processes/process_mission.h"
#include "myotis/processes/supervised_program.h"

namespace myotis {

/// `uav` counts from 0.
std::filesystem::path uav_folder_in(const std::filesystem::path& folder, std::size_t uav);

/// The `myotis base` and the `myotis fly` of each UAV, in `folder`/base and `folder`/uav1 and so on. For one thread.
class TeamProcesses {
 public:
  /// `scenario` and `options` must outlive it.
  TeamProcesses(const Scenario& scenario, const ProcessOptions& options, const std::filesystem::path& folder,
                const ClockBrake& brake);

  const std::filesystem::path& base_folder() const { return base_.folder(); }
  const std::filesystem::path& uav_folder(std::size_t uav) const { return uavs_[uav].folder(); }

  /// Starts those that should run at `now`, kills those that a fault kills, and sends the scripted commands.
  void tend(Time now);
  /// Of a process that has ended unasked.
  std::optional<std::string> failure();
  /// Null until the base has first said where it serves.
  const BaseClient* base() const { return client_ ? &*client_ : nullptr; }

  /// Stops the UAVs' processes, and adds what they believed to the run's flights. The base goes on.
  void collect(RunRecord& run, const std::filesystem::path& recording_folder);

 private:
  void read_invitation();
  void send_commands(Time now);

  const Scenario& scenario_;
  const ProcessOptions& options_;
  /// For the children's environment.
  std::string clock_variable_;
  /// After the first start, with the port that it took.
  std::string console_;
  SupervisedProgram base_;
  std::deque<SupervisedProgram> uavs_;
  std::optional<BaseClient> client_;
  std::size_t commands_sent_ = 0;
};

}  // namespace myotis
