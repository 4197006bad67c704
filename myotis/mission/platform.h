#pragma once

#include "myotis/mission/motion_order.h"
#include "myotis/mission/world_model.h"

namespace myotis {

/// What the mission needs to know of the kind of vehicle that it runs on.
class Platform {
 public:
  virtual ~Platform() = default;

  /// Where the vehicle waits over a spot on the floor: after setting out from it, and before coming to rest on it.
  virtual Vec3 station_over(const WorldModel& world, const Vec3& spot) const = 0;
  /// From rest to the station over `spot`.
  virtual MotionOrder take_off(Time now, const WorldModel& world, const ControlStatus& control,
                               const Vec3& spot) const = 0;
  /// To rest where it is.
  virtual MotionOrder land(Time now, const WorldModel& world, const ControlStatus& control) const = 0;
  /// How long that takes, at most.
  virtual double landing_time_s(const WorldModel& world, const Vec3& position) const = 0;
  /// Whether a landing has gone too far to be broken off.
  virtual bool is_touching_down(const WorldModel& world, const ControlStatus& control) const = 0;
  /// Breaks off a landing, back to the station.
  virtual MotionOrder go_around(Time now, const WorldModel& world, const ControlStatus& control) const = 0;
};

}  // namespace myotis
