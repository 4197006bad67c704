#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/core/fields.h"
#include "myotis/core/motion.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

struct AutopilotSettings {
  /// The RC channel of the switch with which the pilot approves the flight: on above 1700 µs, off below 1300 µs.
  int approval_channel = 7;
  /// Of hovering on a full battery. It turns the charge into seconds until the real drain has been measured.
  double endurance_s = 1200;
  /// The share of the charge that counts as empty, so that the autopilot's own battery failsafe stays the last resort.
  double battery_reserve = 0.15;
  /// False if the IMU comes from elsewhere: then its absence is no problem.
  bool needs_imu = true;
  /// Whether the autopilot gets our odometry, and must be set up to use it.
  bool external_vision = true;
  /// From the approval until the take-off, for which the autopilot must stay armed.
  double takeoff_delay_s = 2;
  /// The pre-flight check passes over these.
  std::vector<std::string> unchecked_parameters;

  Fields fields() {
    return {{"approval_channel", &approval_channel, 5, 18},
            {"endurance_s", &endurance_s, 10, 36000},
            {"battery_reserve", &battery_reserve, 0, 0.5}};
  }
};

/// Who flies. Once the motors have been given thrust, the phases only go forward.
enum class AutopilotPhase {
  /// Until the pilot, with the vehicle armed on the ground and all ready, moves the switch from off to on.
  kWaitingForPilot,
  /// Streams idle setpoints for a second, then asks for offboard mode. If that fails, the pilot must ask anew.
  kEnteringOffboard,
  /// Myotis flies, or idles on the ground. Before the take-off, the pilot can still go back to kWaitingForPilot.
  kInControl,
  /// Myotis has landed, and gets the autopilot to disarm, never by force.
  kDisarming,
  /// The flight is left to the autopilot's landing or failsafe: hand_over() was called, or the link was lost.
  kHandedOver,
  /// The switch went off, or the mode was changed by the pilot or a failsafe of the autopilot.
  kTakenOver,
  /// Disarmed after a flight.
  kFinished
};

/// As written in logs: "waiting for the pilot".
std::string_view name_of(AutopilotPhase phase);

/// The vehicle's side of MAVLink 2, for PX4 and ArduPilot Copter. It never arms: the pilot does. It reads no clock and
/// no socket, and serves one thread. Every 10 ms:
///
///   session.receive(now, link.read());
///   ... take_imu(), take_battery() and approved() go to the Uav ...
///   session.offer_odometry(now, state);
///   session.step(now, uav.step(now));
///   link.write(session.take_output());
///
/// To call receive() and send the output more often than that sharpens the time sync.
class AutopilotSession {
 public:
  AutopilotSession(const AutopilotSettings& settings, const Airframe& airframe);
  ~AutopilotSession();

  /// Any bytes, in any pieces.
  void receive(Time now, std::span<const std::uint8_t> bytes);
  /// Call at 100 Hz from the start. Only in kInControl does the command reach the autopilot. One that is not armed
  /// idles the motors before the take-off and STOPS them after it: for want of a command in flight, call hand_over().
  void step(Time now, const RateCommand& command);
  /// Passes on a state for the autopilot's estimator, at 25 Hz at most. Offer only what a sensor has just confirmed:
  /// the autopilot trusts it over its own IMU.
  void offer_odometry(Time now, const VehicleState& state);
  /// Whole frames, to be sent at once.
  std::vector<std::uint8_t> take_output();

  /// The caller's own checks have passed; false at first. Without this the switch does nothing, and the heartbeat
  /// says "not ready". To withdraw it before the take-off withdraws the approval; later it has no effect.
  void set_ready(bool ready);
  /// Gives up the flight for good, and asks for the autopilot's landing unless someone else already flies. Go on
  /// calling step(). Before the take-off, it disarms instead; before the approval, it only makes sure that none counts.
  void hand_over(std::string_view reason);

  /// In order, on the caller's clock, in the body's frame (x forward, z up), with the autopilot's attitude. The last
  /// second's are kept.
  std::vector<ImuSample> take_imu();
  /// The newest, once.
  std::optional<BatteryReading> take_battery();
  /// Lines for the log: changes of phase with their reasons, refusals, and the autopilot's own warnings.
  std::vector<std::string> take_events();

  AutopilotPhase phase() const;
  /// For Uav::on_approval().
  bool approved() const { return phase() == AutopilotPhase::kInControl; }
  /// As last heard.
  bool armed() const;
  /// The autopilot was heard within the last second.
  bool connected(Time now) const;
  /// For the pre-flight check, each as "cause; cure". While there is any, the switch does nothing.
  std::vector<std::string> problems(Time now) const;
  /// The autopilot's thrust (0..1) that carries the vehicle: the airframe's at first, then learnt in flight from the
  /// accelerometer. A hand-over levels the vehicle with it.
  double hover_thrust() const;

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace myotis
