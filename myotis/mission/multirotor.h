#pragma once

#include "myotis/mission/platform.h"

namespace myotis {

/// A vehicle that takes off and lands vertically.
class Multirotor final : public Platform {
 public:
  explicit Multirotor(const UavConfig& config) : config_(config) {}

  Vec3 station_over(const WorldModel& world, const Vec3& spot) const override;
  MotionOrder take_off(Time now, const WorldModel& world, const ControlStatus& control,
                       const Vec3& spot) const override;
  MotionOrder land(Time now, const WorldModel& world, const ControlStatus& control) const override;
  double landing_time_s(const WorldModel& world, const Vec3& position) const override;
  bool is_touching_down(const WorldModel& world, const ControlStatus& control) const override;
  MotionOrder go_around(Time now, const WorldModel& world, const ControlStatus& control) const override;

 private:
  const UavConfig& config_;
};

}  // namespace myotis
