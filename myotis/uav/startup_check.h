#pragma once

#include <string>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// Judges a standing vehicle's readings by the rules of sensing/rig_check.h, as `fly --check` does.
/// Sensors that are silent or give no numbers are left to the health monitor.
class StartupCheck {
 public:
  /// `rig` must outlive it.
  explicit StartupCheck(const Rig& rig) : rig_(rig) {}

  /// `now` is when the reading arrived.
  void add(const ImuSample& sample);
  void add(const LidarScan& scan, Time now);
  void add_depth_stamp(Time stamp, Time now);
  void add_colour_stamp(Time stamp, Time now);

  /// Why it must not take off; empty if nothing speaks against it so far. The first reason stays, unchanged.
  const std::string& refusal() const { return refusal_; }
  /// Ends the check.
  void note_takeoff() { flown_ = true; }

 private:
  void judge(std::string_view sensor, const std::string& flaw);
  bool over() const { return flown_ || !refusal_.empty(); }

  const Rig& rig_;
  int imu_samples_ = 0;
  Vec3 force_sum_ = Vec3::Zero();
  double turn_sum_radps_ = 0;
  bool mount_judged_ = false;
  bool flown_ = false;
  std::string refusal_;
};

}  // namespace myotis
