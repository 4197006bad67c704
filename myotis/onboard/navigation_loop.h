#pragma once

#include "myotis/links/radio/team_radio.h"
#include "myotis/links/ros/rviz_publisher.h"
#include "myotis/onboard/sensor_loops.h"

namespace myotis {

inline constexpr Duration kRadioPeriod = std::chrono::milliseconds(50);

/// The navigation thread's work: depth images, the navigation stage and the radio.
class NavigationLoop {
 public:
  /// `saved` is from an earlier start in this mission, before any flight.
  NavigationLoop(OnboardState& shared, TeamRadio& radio, RvizPublisher& rviz, SavedState saved);

  void step();
  FrameCounts depth_counts() const { return total_of(depth_pacers_); }

 private:
  void pass_depth_images(Time now);
  void save(Time now);
  void report_events();
  void show_plan(Time now);

  OnboardState& shared_;
  NavigationStage& stage_;
  TeamRadio& radio_;
  RvizPublisher& rviz_;
  SavedState saved_;
  std::vector<FramePacer> depth_pacers_;
  Pose posted_T_world_odom_ = Pose::Identity();
  std::size_t events_reported_ = 0;
  Interval sending_{kRadioPeriod};
  Interval saving_position_{std::chrono::seconds(5)};
  Interval showing_path_{std::chrono::milliseconds(500)};
  Interval showing_map_{std::chrono::seconds(2)};
};

/// Throws InputError if the saved bytes are not this UAV's.
void restore_network(NetworkNode& network, const SavedState& saved, Time now);

}  // namespace myotis
