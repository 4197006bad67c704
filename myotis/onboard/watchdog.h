#pragma once

#include <optional>

#include "myotis/uav/stage_messages.h"

namespace myotis {

/// What the control thread knows of the rest of the vehicle.
struct VitalSigns {
  /// When the navigation stage last ended a step, and when the last odometry fix arrived.
  Time navigation_alive;
  Time last_fix;
  bool imu_failed = false;
  /// By the control stage's own account.
  bool airborne = false;
  double speed_mps = 0;

  bool autopilot_heard = false;
  /// As last heard.
  bool armed = false;
  /// The autopilot obeys Myotis.
  bool in_control = false;
  /// The pilot or the autopilot has the flight for good.
  bool control_lost = false;
  bool stop_wanted = false;
};

/// Acts where the mission cannot: when the navigation stage has stalled, or no sensor is left to fly by. While that
/// stage runs, one silent sensor, or a stalled stage behind it, is for its HealthMonitor.
class Watchdog {
 public:
  /// Call before each control step.
  Failsafe check(Time now, const VitalSigns& signs);

 private:
  Failsafe judge(Time now, const VitalSigns& signs) const;
  Failsafe judge_flight(Time now, const VitalSigns& signs) const;

  Failsafe verdict_;
  std::optional<Time> last_check_;
  Time imu_alive_;
  Time last_moved_;
};

}  // namespace myotis
