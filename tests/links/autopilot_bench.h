#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <random>

#include "myotis/links/mavlink/autopilot_session.h"
#include "myotis/links/mavlink/codec.h"
#include "myotis/links/mavlink/emulated_autopilot.h"

namespace myotis {

/// A session and an emulated autopilot in made-up time, on a vehicle that only moves up and down. A stand-in for the
/// autonomy holds `wanted_height_m` once it `flies`.
struct AutopilotBench {
  static constexpr Duration kTick = std::chrono::milliseconds(5);

  explicit AutopilotBench(EmulatedAutopilotSettings emulated, AutopilotSettings ours = {})
      : settings(std::move(emulated)), session_settings(std::move(ours)) {
    restart_session();
    autopilot.emplace(settings);
  }

  void restart_session() {
    session.emplace(session_settings, Airframe{});
    session->set_ready(true);
    flies = false;
  }

  void run(double span_s) {
    for (const Time end = now + duration_of(span_s); now < end;) tick();
  }

  /// False if it takes over `most_s`.
  bool run_until(const std::function<bool()>& done, double most_s = 20) {
    for (const Time end = now + duration_of(most_s); !done() && now < end;) tick();
    return done();
  }

  bool reaches(AutopilotPhase phase) {
    return run_until([&] { return session->phase() == phase; });
  }

  void flip_switch() {
    autopilot->pilot_sets_switch(false);
    run(0.3);
    autopilot->pilot_sets_switch(true);
    run(0.3);
  }

  bool get_approval() {
    return run_until([&] {
      autopilot->pilot_launches(now);
      return session->approved();
    });
  }

  bool take_off() {
    flies = get_approval();
    run(5);
    return flies && height_m > 1;
  }

  void tick() {
    now += kTick;
    move();
    autopilot->receive(now, std::exchange(upward, {}));
    autopilot->step(now, {{now, gyro, {0, 0, felt_mps2}, attitude}, {0, 0, climb_mps}, height_m == 0, battery_s});
    const Time arrival = now + std::chrono::milliseconds(most_delay_ms > 0 ? random() % most_delay_ms : 0);
    const std::vector<std::uint8_t> telemetry = autopilot->take_output();
    eavesdrop(telemetry);
    if (hears) downward.emplace_back(arrival, telemetry);
    if (now.time_since_epoch() % (2 * kTick) != Duration::zero()) return;

    for (; !downward.empty() && downward.front().first <= now; downward.pop_front()) {
      session->receive(now, downward.front().second);
    }
    const Airframe airframe;
    const double force_mps2 = kGravityMps2 + std::clamp(4 * (wanted_height_m - height_m) - 4 * climb_mps, -4.0, 6.0);
    if (has_odometry) session->offer_odometry(now, {now, {0, 0, height_m}, {0, 0, climb_mps}});
    session->step(now, {flies, rates, flies ? airframe.mass_kg * force_mps2 / airframe.max_thrust_n : 0});
    const std::vector<std::uint8_t> bytes = session->take_output();
    for (const mavlink::Frame& frame : tap.parse(bytes)) sent.push_back(frame.message);
    eavesdrop(bytes);
    if (is_heard) upward = bytes;
  }

  void move() {
    const RateCommand command = autopilot->command();
    felt_mps2 = command.armed ? kGravityMps2 * command.thrust / settings.hover_thrust : 0;
    climb_mps += (felt_mps2 - kGravityMps2) * seconds(kTick);
    height_m += climb_mps * seconds(kTick);
    if (turns) attitude *= exp_rotation(command.body_rates * seconds(kTick));
    if (command.armed) battery_s -= seconds(kTick);
    if (height_m > 0) return;
    hardest_touch_mps = std::max(hardest_touch_mps, -climb_mps);
    height_m = climb_mps = 0;
    felt_mps2 = kGravityMps2;
  }

  double tilt_deg() const { return degrees(std::acos(std::min((attitude * Vec3::UnitZ()).z(), 1.0))); }
  std::vector<std::string> problems() const { return session->problems(now); }

  /// Of the messages in `sent`.
  int count(const std::function<bool(const mavlink::CommandLong&)>& matches) const {
    return std::ranges::count_if(sent, [&](const mavlink::Message& message) {
      return std::holds_alternative<mavlink::CommandLong>(message) && matches(std::get<mavlink::CommandLong>(message));
    });
  }
  int setpoints() const { return std::ranges::count(sent, mavlink::SetAttitudeTarget::kId, mavlink::id_of); }
  /// Setpoints, and requests to arm, disarm or change mode.
  int interferences() const {
    return setpoints() + count([](const auto& command) {
             return command.command == command.kSetMode || command.command == command.kArmOrDisarm;
           });
  }

  EmulatedAutopilotSettings settings;
  AutopilotSettings session_settings;
  std::optional<AutopilotSession> session;
  std::optional<EmulatedAutopilot> autopilot;
  Time now;

  bool flies = false, has_odometry = true;
  double wanted_height_m = 2;
  Vec3 rates = Vec3::Zero();

  Vec3 gyro = Vec3::Zero();
  /// Whether the attitude follows the commanded rates. It has no effect on the motion.
  bool turns = false;
  Quat attitude = Quat::Identity();
  double height_m = 0, climb_mps = 0, felt_mps2 = kGravityMps2, hardest_touch_mps = 0, battery_s = 1500;

  bool hears = true, is_heard = true;
  unsigned most_delay_ms = 0;
  std::mt19937 random{1};
  std::vector<std::uint8_t> upward;
  std::deque<std::pair<Time, std::vector<std::uint8_t>>> downward;
  /// Gets what either end sends.
  std::function<void(std::span<const std::uint8_t>)> eavesdrop = [](auto) {};
  mavlink::Parser tap;
  std::vector<mavlink::Message> sent;
};

}  // namespace myotis
