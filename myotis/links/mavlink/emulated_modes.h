#pragma once

#include <utility>

#include "myotis/links/mavlink/emulated_autopilot.h"

namespace myotis::mavlink {

/// The flying half of an emulated autopilot: parameters, arming, modes, failsafes and the land detector.
class EmulatedModes {
 public:
  struct Setpoint {
    Vec3 body_rates = Vec3::Zero();
    /// In place of the rates.
    std::optional<Quat> attitude;
    double thrust = 0;
  };

  explicit EmulatedModes(const EmulatedAutopilotSettings& settings);

  void step(Time now, const EmulatedAutopilot::Senses& senses);
  void on_setpoint(Time now, const Setpoint& setpoint);
  void on_odometry(Time now);
  void on_heartbeat(Time now, int system);
  /// These two say whether the autopilot agreed.
  bool set_mode(FlightMode mode);
  bool set_armed(bool armed);
  /// A pilot can land by hand where Land is refused.
  void pilot_selects(FlightMode mode);

  const RateCommand& command() const { return command_; }
  FlightMode mode() const { return mode_; }
  std::uint32_t custom_mode() const;
  bool armed() const { return armed_; }
  bool landed() const { return landed_; }
  bool has_position() const;
  FirmwareVersion version() const;
  /// NaN if it has no such parameter.
  double parameter(std::string_view name) const;
  std::vector<std::string_view> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  bool is_px4() const { return settings_.firmware == Firmware::kPx4; }
  bool setpoints_come() const;
  void apply_failsafes();
  void detect_landing(const EmulatedAutopilot::Senses& senses);
  RateCommand steer(const EmulatedAutopilot::Senses& senses) const;
  RateCommand follow_setpoint(const EmulatedAutopilot::Senses& senses) const;
  RateCommand climb_at(double climb_mps, bool brake, const EmulatedAutopilot::Senses& senses) const;

  EmulatedAutopilotSettings settings_;
  Parameters parameters_;
  Time now_;
  FlightMode mode_ = FlightMode::kAltitude;
  bool armed_ = false;
  bool landed_ = true;
  bool has_flown_ = false;
  /// The last moment at which it was disarmed, in the air or under thrust.
  Time resting_since_;
  Setpoint setpoint_;
  std::optional<Time> setpoint_time_, odometry_time_, station_time_;
  Time streaming_since_;
  /// When a setpoint last had no thrust.
  Time idle_until_;
  RateCommand command_;
  std::vector<std::string_view> warnings_;
};

}  // namespace myotis::mavlink
