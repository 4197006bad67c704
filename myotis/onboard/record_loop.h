#pragma once

#include "myotis/links/ros/rviz_publisher.h"
#include "myotis/onboard/onboard_figures.h"
#include "myotis/onboard/onboard_state.h"

namespace myotis {

/// The work of the thread that may wait for the disk: the log, the map's files, and the state for RViz.
class RecordLoop {
 public:
  /// `folder` is this start's own. An empty `hand_back` is none.
  RecordLoop(OnboardState& shared, RvizPublisher& rviz, std::filesystem::path folder,
             const std::filesystem::path& hand_back);

  void step();
  /// Once all threads have stopped. It adds the process's own figures.
  void finish(OnboardFigures& figures, const StageTimes& cpu_s);

 private:
  struct CpuMark {
    Time time;
    double cpu_s = 0;
  };

  CpuMark cpu_mark() const { return {shared_.clock.free_now(), ProcessUsage::so_far().cpu_s}; }
  void keep(UavRecord record);
  void write_file(std::string_view name, std::string_view bytes);

  OnboardState& shared_;
  RvizPublisher& rviz_;
  std::filesystem::path folder_;
  std::optional<HandBackWriter> hand_back_;
  std::optional<UavRecord> record_;
  Pose T_world_odom_ = Pose::Identity();
  bool has_flown_ = false;
  CpuMark cpu_from_ = cpu_mark();
  std::optional<CpuMark> cpu_until_;
};

}  // namespace myotis
