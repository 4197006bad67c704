#pragma once

#include "myotis/links/mavlink/telemetry.h"

namespace myotis::mavlink {

/// The deciding half of a session: who flies, and so what may be sent. Every rule of AutopilotPhase is here.
class Authority {
 public:
  enum class Setpoint {
    kNone,
    /// No rates and no thrust.
    kIdle,
    kCommand,
    /// A level attitude, and the thrust of a hover. Until the autopilot changes mode, it holds on to the last
    /// setpoint, and rates of zero would freeze the tilt.
    kLevel
  };

  /// Wanted for as long as they are returned; the caller paces the requests.
  struct Orders {
    Setpoint setpoint = Setpoint::kNone;
    std::optional<FlightMode> mode;
    bool disarm = false;
  };

  explicit Authority(Events& events) : events_(events) {}

  /// `ready`: neither the caller nor the telemetry has any objection to a take-off.
  Orders step(Time now, const AutopilotView& view, bool ready, const RateCommand& command);
  void hand_over(Time now, std::string_view reason);
  AutopilotPhase phase() const { return phase_; }

 private:
  void enter(Time now, AutopilotPhase phase, std::string_view reason);
  void await_pilot(Time now, const AutopilotView& view, bool ready);
  void enter_offboard(Time now, const AutopilotView& view, bool ready);
  void await_takeoff(Time now, const AutopilotView& view, bool ready, const RateCommand& command);
  void watch_flight(Time now, const AutopilotView& view, const RateCommand& command);
  void watch_disarming(Time now, const AutopilotView& view);
  Orders orders(Time now, const AutopilotView& view) const;

  Events& events_;
  AutopilotPhase phase_ = AutopilotPhase::kWaitingForPilot;
  Time since_;
  bool switch_was_off_ = false;
  bool switch_was_on_ = false;
  /// Until then, a request for offboard mode that has been given up may still take effect.
  Time stale_request_until_ = Time::min();
  std::uint32_t mode_at_approval_ = 0;
  /// Myotis has used its control, for thrust or to disarm. There is no way back from that.
  bool committed_ = false;

  /// A request that stands only while the autopilot stays in the mode that it was in.
  struct ModeChange {
    FlightMode from, to;
  };
  std::optional<ModeChange> leaving_;
  /// The last setpoint in force had thrust.
  bool under_thrust_ = false;
  bool told_still_armed_ = false;
};

}  // namespace myotis::mavlink
