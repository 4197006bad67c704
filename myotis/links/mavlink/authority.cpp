#include "myotis/links/mavlink/authority.h"

#include <fmt/format.h>

#include <utility>

namespace myotis::mavlink {
namespace {

using Phase = AutopilotPhase;

/// PX4 enters offboard mode only after setpoints have come for a second.
constexpr Duration kPriming = std::chrono::milliseconds(1100);
constexpr Duration kLongestEntry = std::chrono::seconds(5);
/// After this, silence leaves an autopilot that has not changed mode to its own failsafe.
constexpr Duration kLongestLevelling = std::chrono::milliseconds(300);
/// Without thrust for this long, a vehicle that is not down has been seen to fall.
constexpr Duration kTimeToFall = std::chrono::milliseconds(250);
constexpr Duration kLongestDisarming = std::chrono::seconds(5);

/// Why there can be no take-off now; empty if there can.
std::string_view objection(const AutopilotView& view, bool ready) {
  if (!view.connected) return "the autopilot is not heard";
  if (!view.switch_on) return "the RC is not heard";
  if (!*view.switch_on) return "the switch is off";
  if (!ready) return "the pre-flight check has not passed";
  if (!view.armed) return "the vehicle is not armed";
  if (!view.on_ground) return "the vehicle is not on the ground";
  return {};
}

}  // namespace

void Authority::enter(Time now, Phase phase, std::string_view reason) {
  phase_ = phase;
  since_ = now;
  events_.add(fmt::format("{}: {}", name_of(phase), reason));
}

void Authority::hand_over(Time now, std::string_view reason) {
  if (phase_ > Phase::kInControl) return;
  if (phase_ != Phase::kInControl) return enter(now, Phase::kHandedOver, reason);
  if (committed_) leaving_ = {FlightMode::kOffboard, FlightMode::kLand};
  enter(now, committed_ ? Phase::kHandedOver : Phase::kDisarming, reason);
  committed_ = true;
}

void Authority::await_pilot(Time now, const AutopilotView& view, bool ready) {
  if (now < stale_request_until_ && view.mode == FlightMode::kOffboard) {
    leaving_ = {FlightMode::kOffboard, FlightMode::kAltitude};
    stale_request_until_ = Time::min();
  }
  const bool asked = switch_was_off_ && view.switch_on == true;
  switch_was_off_ = view.switch_on == false;
  if (!asked) return;
  if (const std::string_view why = objection(view, ready); !why.empty()) {
    return events_.add(fmt::format("the switch does not count, as {}; turn it off and on again", why));
  }
  mode_at_approval_ = view.custom_mode;
  leaving_.reset();
  enter(now, Phase::kEnteringOffboard, "the pilot approves");
}

void Authority::enter_offboard(Time now, const AutopilotView& view, bool ready) {
  const auto give_up = [&](std::string_view reason) {
    if (now - since_ >= kPriming) stale_request_until_ = now + kLongestEntry;
    enter(now, Phase::kWaitingForPilot, reason);
  };
  if (const std::string_view why = objection(view, ready); !why.empty()) {
    give_up(why);
  } else if (view.mode == FlightMode::kOffboard) {
    if (now - since_ >= kPriming) enter(now, Phase::kInControl, "the autopilot is in offboard mode");
  } else if (view.custom_mode != mode_at_approval_) {
    give_up("the mode was changed");
  } else if (now - since_ > kLongestEntry) {
    give_up("the autopilot does not enter offboard mode");
  }
}

void Authority::await_takeoff(Time now, const AutopilotView& view, bool ready, const RateCommand& command) {
  const std::string_view why = view.mode == FlightMode::kOffboard ? objection(view, ready) : "the mode was changed";
  if (why.empty()) {
    committed_ = command.armed;
    return;
  }
  leaving_ = {FlightMode::kOffboard, FlightMode::kAltitude};
  enter(now, Phase::kWaitingForPilot, why);
}

void Authority::watch_flight(Time now, const AutopilotView& view, const RateCommand& command) {
  const bool was_on = std::exchange(switch_was_on_, view.connected && view.switch_on == true);
  if (!view.armed) return enter(now, Phase::kFinished, "the autopilot has disarmed");
  if (phase_ == Phase::kTakenOver) return;
  const bool landing_for_us = phase_ != Phase::kInControl && view.mode == FlightMode::kLand;
  if (view.mode != FlightMode::kOffboard && !landing_for_us) {
    enter(now, Phase::kTakenOver, "the pilot or a failsafe changed the mode");
  } else if (view.switch_on == false) {
    if (phase_ == Phase::kDisarming) {
      // With the throttle stick centred, Altitude mode could lift it off again.
      leaving_ = {FlightMode::kOffboard, FlightMode::kLand};
    } else if (view.mode == FlightMode::kOffboard || was_on) {
      // If the switch went off unheard, the landing may be the pilot's own.
      leaving_ = {view.mode, FlightMode::kAltitude};
    }
    enter(now, Phase::kTakenOver, "the switch is off");
  } else if (!view.connected) {
    hand_over(now, "the autopilot is not heard");
  } else if (phase_ == Phase::kDisarming) {
    watch_disarming(now, view);
  } else if (phase_ == Phase::kInControl && !command.armed) {
    enter(now, Phase::kDisarming, "landed");
  } else if (!command.body_rates.allFinite() || !std::isfinite(command.thrust)) {
    hand_over(now, "the command is not a number");
  }
}

void Authority::watch_disarming(Time now, const AutopilotView& view) {
  if (view.falling) {
    leaving_ = {FlightMode::kOffboard, FlightMode::kLand};
    under_thrust_ = true;
    enter(now, Phase::kHandedOver, "the vehicle is falling, so it had not landed");
  } else if (now - since_ > kLongestDisarming && !std::exchange(told_still_armed_, true)) {
    events_.add("it is STILL ARMED; keep clear, and disarm it from the RC");
  }
}

Authority::Orders Authority::orders(Time now, const AutopilotView& view) const {
  if (phase_ == Phase::kEnteringOffboard) {
    const bool ask = now - since_ >= kPriming && view.current;
    return {Setpoint::kIdle, ask ? std::optional(FlightMode::kOffboard) : std::nullopt};
  }
  if (phase_ == Phase::kInControl) return {committed_ ? Setpoint::kCommand : Setpoint::kIdle};
  if (phase_ == Phase::kDisarming) {
    // ArduPilot believes in a landing only while one of its own modes asks for a descent.
    const bool land = view.firmware == Firmware::kArduPilot && view.mode == FlightMode::kOffboard && view.current &&
                      !view.on_ground && now - since_ >= kTimeToFall;
    return {Setpoint::kIdle, land ? std::optional(FlightMode::kLand) : std::nullopt, view.current && view.on_ground};
  }
  if (phase_ == Phase::kFinished) return {};

  Orders next;
  const bool still_ours = leaving_ && leaving_->from == FlightMode::kOffboard;
  if (still_ours && now - since_ < kLongestLevelling)
    next.setpoint = under_thrust_ ? Setpoint::kLevel : Setpoint::kIdle;
  if (leaving_ && view.current) next.mode = leaving_->to;
  next.disarm = phase_ == Phase::kHandedOver && committed_ && view.current && view.on_ground;
  return next;
}

Authority::Orders Authority::step(Time now, const AutopilotView& view, bool ready, const RateCommand& command) {
  // An autonomy that has taken off in its own mind must not be given the vehicle halfway through.
  if (phase_ < Phase::kInControl && command.armed) hand_over(now, "the take-off began without the pilot's approval");

  if (phase_ == Phase::kWaitingForPilot) {
    await_pilot(now, view, ready);
  } else if (phase_ == Phase::kEnteringOffboard) {
    enter_offboard(now, view, ready);
  } else if (phase_ == Phase::kInControl && !committed_) {
    await_takeoff(now, view, ready, command);
  }
  if (committed_ && phase_ != Phase::kFinished) watch_flight(now, view, command);
  if (leaving_ && view.mode != leaving_->from) leaving_.reset();

  const Orders next = orders(now, view);
  if (next.setpoint != Setpoint::kNone) under_thrust_ = next.setpoint != Setpoint::kIdle;
  return next;
}

}  // namespace myotis::mavlink
