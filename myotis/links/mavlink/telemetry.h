#pragma once

#include <deque>
#include <string>

#include "myotis/links/mavlink/autopilot_session.h"
#include "myotis/links/mavlink/battery_gauge.h"
#include "myotis/links/mavlink/clock_sync.h"
#include "myotis/links/mavlink/codec.h"
#include "myotis/links/mavlink/firmware_check.h"

namespace myotis::mavlink {

/// Lines for the log. If nobody takes them, the oldest go.
class Events {
 public:
  void add(std::string line) {
    constexpr std::size_t kMost = 100;
    if (lines_.size() == kMost) lines_.erase(lines_.begin());
    lines_.push_back(std::move(line));
  }
  std::vector<std::string> take() { return std::exchange(lines_, {}); }

 private:
  std::vector<std::string> lines_;
};

/// What the autopilot was last heard to be doing.
struct AutopilotView {
  Firmware firmware = Firmware::kPx4;
  bool connected = false;
  /// The mode is so recent that a request made on the strength of it will hardly overrule the pilot.
  bool current = false;
  bool armed = false;
  bool on_ground = false;
  /// The accelerometer has felt next to nothing for longer than a bounce lasts.
  bool falling = false;
  FlightMode mode = FlightMode::kOther;
  /// Tells apart the modes that are all kOther.
  std::uint32_t custom_mode = 0;
  /// Nothing while the RC is not heard.
  std::optional<bool> switch_on;
};

/// The listening half of a session: finds the autopilot, asks it for what is needed, and keeps what it says.
class Telemetry {
 public:
  struct Peer {
    std::uint8_t system;
    Firmware firmware;
  };

  Telemetry(const AutopilotSettings& settings, Outbox& outbox, Events& events);

  void receive(Time now, const Frame& frame);
  /// Asks for the time, for the streams that are missing or slow, and for the version and the parameters.
  void ask(Time now);

  const std::optional<Peer>& peer() const { return peer_; }
  AutopilotView view(Time now) const;
  std::vector<std::string> problems(Time now) const;
  /// The autopilot's own, as last heard.
  const Quat& attitude() const { return attitude_; }
  bool boosts_thrust_for_tilt() const { return firmware_check_ && firmware_check_->boosts_thrust_for_tilt(); }
  /// The mean specific force along the body's z axis since the last call, if there were samples.
  std::optional<double> take_felt_mps2();
  std::vector<ImuSample> take_imu();
  std::optional<BatteryReading> take_battery() { return std::exchange(battery_, {}); }

 private:
  struct Feed {
    std::uint16_t id;
    std::string_view name;
    double wanted_hz;
    double least_hz;
    int count = 0;
    double measured_hz = 0;
  };

  void on(Time now, const Heartbeat& heartbeat);
  void on(Time now, const Timesync& sync);
  void on(Time now, const AttitudeQuaternion& attitude);
  void on(Time now, const HighresImu& imu);
  void on(Time now, const RcChannels& rc);
  void on(Time now, const BatteryStatus& status);
  void on(Time now, const ExtendedSysState& state);
  void on(Time now, const SysStatus& status);
  void on(Time now, const EstimatorStatus& status) { on_estimator(now, status.flags); }
  void on(Time now, const EkfStatusReport& status) { on_estimator(now, status.flags); }
  void on(Time now, const AutopilotVersion& version);
  void on(Time /*now*/, const ParamValue& param) { firmware_check_->on(param); }
  void on(Time now, const CommandAck& ack);
  void on(Time now, const StatusText& status);
  /// The rest are an autopilot's to read.
  void on(Time /*now*/, const auto& /*message*/) {}
  void on_estimator(Time now, std::uint16_t flags);
  void meet(const Peer& peer);
  void request(std::uint16_t id);
  void review_feeds(Time now);
  void tell_status_text();
  std::optional<bool> switch_position(Time now) const;

  AutopilotSettings settings_;
  Outbox& outbox_;
  Events& events_;
  ClockSync clock_;
  BatteryGauge gauge_;
  std::vector<Feed> feeds_;
  Interval syncing_{std::chrono::milliseconds(100)};
  Interval reading_parameters_{std::chrono::milliseconds(40)};
  Interval reviewing_{std::chrono::seconds(1)};
  std::optional<Time> reviewed_;

  std::optional<Peer> peer_;
  std::optional<FirmwareCheck> firmware_check_;
  std::optional<Time> heard_, heard_heartbeat_, heard_switch_, heard_charge_, heard_position_, heard_another_;
  Heartbeat heartbeat_{};
  std::uint8_t landed_state_ = 0;
  std::optional<bool> switch_on_;
  bool rc_failed_ = false;
  double battery_v_ = 0;
  /// Until its last chunk has come.
  std::string status_text_;
  std::uint8_t battery_id_ = 255;
  std::optional<BatteryReading> battery_;

  Quat attitude_ = Quat::Identity();
  std::optional<Time> attitude_time_, imu_time_, weightless_since_;
  std::deque<ImuSample> imu_;
  double felt_sum_mps2_ = 0;
  int felt_count_ = 0;
};

}  // namespace myotis::mavlink
