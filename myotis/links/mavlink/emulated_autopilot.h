#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/links/mavlink/parameters.h"

namespace myotis {

struct EmulatedAutopilotSettings {
  Firmware firmware = Firmware::kPx4;
  std::uint8_t system_id = 1;
  /// Its own clock counts from here, and runs fast by `clock_drift`.
  Time boot = time_at(-17);
  double clock_drift = 20e-6;
  int approval_channel = 7;
  /// What its own modes need to hold the height: weight over Airframe::max_thrust_n.
  double hover_thrust = 0.4585;
  /// Seconds of flight on a full battery, of which it reports the share left. Only PX4 also reports the seconds.
  double endurance_s = 1500;
  /// By default, the version that Myotis has flown on. What a version lacks, the emulator lacks.
  std::optional<FirmwareVersion> version;
  /// In place of the advised ones. NaN makes one unknown to it.
  Parameters parameters;
};

/// The autopilot's side of MAVLink 2, with a pilot at its RC: plays a PX4 or an ArduPilot Copter, with the quirks that
/// docs/links.md lists, for the simulator and for tests. It has no GPS and no optical flow, so its own modes brake only
/// while it has a position from ODOMETRY. It reads no clock and no socket, and serves one thread. At each step of the
/// physics, or at least at 200 Hz:
///
///   autopilot.receive(now, link.read());
///   autopilot.step(now, {imu, velocity, on_ground, battery_s});
///   link.write(autopilot.take_output());
///   vehicle.step(autopilot.command());
class EmulatedAutopilot {
 public:
  /// What its sensors and its estimator tell it.
  struct Senses {
    /// The newest sample. One with a new time is sent on, as often as was asked for.
    ImuSample imu;
    /// In the frame of `imu.attitude`. Its own modes brake and sink by it.
    Vec3 velocity = Vec3::Zero();
    bool on_ground = true;
    /// NaN if the gauge has failed.
    double battery_s = 0;
  };

  explicit EmulatedAutopilot(const EmulatedAutopilotSettings& settings);
  ~EmulatedAutopilot();

  void receive(Time now, std::span<const std::uint8_t> bytes);
  void step(Time now, const Senses& senses);
  std::vector<std::uint8_t> take_output();

  /// For the rate loop: the offboard setpoint in force, or what its own mode asks for. The pilot's sticks are centred.
  /// Not `armed` while the rotors stand or idle on the ground.
  RateCommand command() const;
  FlightMode mode() const;
  bool armed() const;
  /// The onboard computer's heartbeat says that it is ready for the pilot's approval.
  bool companion_ready() const;

  /// The pilot's whole routine, for when the launch is due. Call it at every step: once companion_ready(), the pilot
  /// arms and then turns the switch on, and tries again if that did not lead to a take-off. After one, it does nothing.
  void pilot_launches(Time now);
  void pilot_arms();
  void pilot_sets_switch(bool on);
  void pilot_selects(FlightMode mode);
  /// Out of range, PX4 sends no RC_CHANNELS, and ArduPilot repeats the last.
  void set_rc_in_range(bool in_range);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace myotis
