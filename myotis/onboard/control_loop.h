#pragma once

#include "myotis/onboard/onboard_state.h"
#include "myotis/onboard/period_histogram.h"
#include "myotis/onboard/watchdog.h"

namespace myotis {

/// The control thread's work: the autopilot's link, the watchdog and the control stage. It touches no file.
class ControlLoop {
 public:
  explicit ControlLoop(OnboardState& shared) : shared_(shared) {}

  /// Every Uav::kControlPeriod.
  void step();

  /// A stop was wanted, and the vehicle has landed or is the autopilot's. Any thread may ask.
  bool has_let_go() const { return has_let_go_; }
  const PeriodHistogram& periods() const { return periods_; }

 private:
  void pass_readings(Time now);
  VitalSigns vital_signs(Time now) const;
  void follow(const Failsafe& verdict, Time now);
  bool odometry_is_sound(Time now) const;
  Time readings_due() const;
  void report(const RateCommand& command, Time now);

  OnboardState& shared_;
  /// Null on a real vehicle.
  std::shared_ptr<ClockBrake> simulators_brake_ = ClockBrake::inherited();
  Watchdog watchdog_;
  Failsafe failsafe_;
  std::optional<Time> released_at_;
  bool approved_ = false;
  std::atomic<bool> has_let_go_ = false;
  PeriodHistogram periods_;
  Interval sampling_{std::chrono::milliseconds(45)};
};

}  // namespace myotis
