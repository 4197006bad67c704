#pragma once

#include "myotis/links/mavlink/emulated_autopilot.h"

namespace myotis::mavlink {

/// The flying half of an emulated autopilot: arming, modes, failsafes and the land detector.
class EmulatedModes {
 public:
  explicit EmulatedModes(const EmulatedAutopilotSettings& settings) : settings_(settings) {}

  void step(Time now, const EmulatedAutopilot::Senses& senses);
  void on_setpoint(Time now, const Vec3& body_rates, double thrust);
  /// These two say whether the autopilot agreed.
  bool set_mode(FlightMode mode);
  bool set_armed(bool armed);

  const RateCommand& command() const { return command_; }
  FlightMode mode() const { return mode_; }
  bool armed() const { return armed_; }
  bool landed() const { return landed_; }

 private:
  bool setpoints_come() const { return setpoint_time_ && now_ - *setpoint_time_ < settings_.setpoint_timeout; }
  RateCommand steer(const EmulatedAutopilot::Senses& senses) const;
  RateCommand climb_at(double climb_mps, const EmulatedAutopilot::Senses& senses) const;

  EmulatedAutopilotSettings settings_;
  Time now_;
  FlightMode mode_ = FlightMode::kAltitude;
  bool armed_ = false;
  bool landed_ = true;
  bool has_flown_ = false;
  /// The last moment at which it was disarmed, in the air or under thrust.
  Time resting_since_;
  RateCommand setpoint_;
  std::optional<Time> setpoint_time_;
  Time streaming_since_;
  RateCommand command_;
};

}  // namespace myotis::mavlink
