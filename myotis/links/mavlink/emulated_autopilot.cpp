#include "myotis/links/mavlink/emulated_autopilot.h"

#include <algorithm>
#include <bit>
#include <map>

#include "myotis/links/mavlink/axes.h"
#include "myotis/links/mavlink/codec.h"
#include "myotis/links/mavlink/emulated_modes.h"

namespace myotis {
namespace mavlink {

/// The talking half of an emulated autopilot.
class EmulatedPort {
 public:
  explicit EmulatedPort(const EmulatedAutopilotSettings& settings)
      : modes(settings), outbox(settings.system_id, kAutopilotComponent), settings_(settings) {}

  void receive(Time now, std::span<const std::uint8_t> bytes) {
    for (const Frame& frame : parser_.parse(bytes)) {
      if (id_of(frame.message) == Heartbeat::kId) modes.on_heartbeat(now, frame.system);
      std::visit([&](const auto& message) { on(now, message); }, frame.message);
    }
  }

  void step(Time now, const EmulatedAutopilot::Senses& senses) {
    modes.step(now, senses);
    if (rc_in_range) {
      heard_rc_ = now;
      switch_as_heard_ = switch_on;
    }
    if (due(Heartbeat::kId, now)) send_heartbeat();
    if (due(Timesync::kId, now)) outbox.send(Timesync{0, uptime(now).count()});
    if (due(RcChannels::kId, now) && (rc_in_range || !is_px4())) send_rc(now);
    if (due(SysStatus::kId, now)) send_status(now);
    if (due(BatteryStatus::kId, now)) send_battery(senses.battery_s);
    if (due(ExtendedSysState::kId, now)) {
      outbox.send(ExtendedSysState{0, modes.landed() ? ExtendedSysState::kOnGround : ExtendedSysState::kInAir});
    }
    const std::uint16_t estimates = modes.has_position() ? kHorizontalVelocityAndPosition : 0;
    if (due(EstimatorStatus::kId, now)) outbox.send(EstimatorStatus{.flags = estimates});
    if (due(EkfStatusReport::kId, now)) outbox.send(EkfStatusReport{.flags = estimates});
    if (std::exchange(imu_time_, senses.imu.time) != senses.imu.time) send_imu(senses.imu);
    for (const std::string_view warning : modes.take_warnings()) send_warning(now, warning);
    companion_ready = companion_ready && now - companion_heard_ < kHeartbeatLifetime;
  }

  EmulatedModes modes;
  Outbox outbox;
  bool companion_ready = false;
  bool switch_on = false;
  bool rc_in_range = true;

 private:
  static constexpr Duration kHeartbeatLifetime = std::chrono::milliseconds(2500);

  struct Schedule {
    /// Zero for a message that is not sent.
    Duration interval{};
    std::optional<Time> next;
  };

  Duration uptime(Time now) const { return duration_of(seconds(now - settings_.boot) * (1 + settings_.clock_drift)); }
  std::uint32_t uptime_ms(Time now) const { return uptime(now) / std::chrono::milliseconds(1); }
  bool is_px4() const { return settings_.firmware == Firmware::kPx4; }

  bool is_for_us(const auto& message) const {
    return (message.target_system == 0 || message.target_system == settings_.system_id) &&
           message.target_component <= kAutopilotComponent;
  }

  bool due(std::uint16_t id, Time now) {
    auto& [interval, next] = schedules_.at(id);
    // The slack keeps a sample that comes a little early from being skipped.
    if (interval == Duration::zero() || now + interval / 8 < next) return false;
    next = std::max(next.value_or(now), now - interval / 2) + interval;
    return true;
  }

  void on(Time now, const Heartbeat& heartbeat) {
    if (heartbeat.type == Heartbeat::kGroundStation) station_heard_ = now;
    if (heartbeat.type != Heartbeat::kOnboardController) return;
    companion_ready = heartbeat.system_status == Heartbeat::kStandby;
    companion_heard_ = now;
  }

  void on(Time now, const Timesync& sync) {
    if (sync.answered_ns == 0) outbox.send(Timesync{uptime(now).count(), sync.asked_ns});
  }

  void on(Time now, const SetAttitudeTarget& target) {
    if (!is_for_us(target) || !std::isfinite(target.thrust)) return;
    const Vec3 rates = flu_of(target.rates);
    const Quat attitude = enu_flu_of(target.q_ned_frd);
    const bool obeys_rates = is_px4() || modes.version() >= kArduPilotWithRates;
    if (target.type_mask == SetAttitudeTarget::kRatesAndThrust && rates.allFinite() && obeys_rates) {
      modes.on_setpoint(now, {rates, std::nullopt, target.thrust});
    } else if (target.type_mask == SetAttitudeTarget::kAttitudeAndThrust && std::abs(attitude.norm() - 1) < 1e-3) {
      modes.on_setpoint(now, {Vec3::Zero(), attitude, target.thrust});
    }
  }

  void on(Time now, const Odometry& odometry) {
    const bool understood =
        is_px4() || (odometry.frame == Odometry::kLocalFrd && odometry.child_frame == Odometry::kBodyFrd);
    if (understood && (is_px4() || has_origin_)) modes.on_odometry(now);
  }

  void on(Time /*now*/, const SetGpsGlobalOrigin& origin) { has_origin_ = has_origin_ || origin.latitude_deg_e7 != 0; }

  void on(Time /*now*/, const ParamRequestRead& request) {
    const double value = modes.parameter(text_of(request.name));
    if (!is_for_us(request) || std::isnan(value)) return;
    const bool whole = value == std::round(value);
    const float sent =
        whole && is_px4() ? std::bit_cast<float>(static_cast<std::int32_t>(value)) : static_cast<float>(value);
    outbox.send(ParamValue{sent, 1, UINT16_MAX, request.name, whole ? ParamValue::kInt32 : ParamValue::kFloat});
  }

  void on(Time /*now*/, const CommandLong& command) {
    if (is_for_us(command)) outbox.send(CommandAck{command.command, obey(command)});
  }

  void on(Time /*now*/, const auto& /*message*/) {}

  std::uint8_t obey(const CommandLong& command) {
    const auto result = [](bool done) { return done ? CommandAck::kAccepted : CommandAck::kRejectedForNow; };
    switch (command.command) {
      case CommandLong::kArmOrDisarm:
        return result(modes.set_armed(command.params[0] == 1));
      case CommandLong::kSetMode:
        for (const FlightMode mode : {FlightMode::kAltitude, FlightMode::kOffboard, FlightMode::kLand}) {
          if (command.params == set_mode_params(settings_.firmware, mode)) return result(modes.set_mode(mode));
        }
        return CommandAck::kDenied;
      case CommandLong::kSetMessageInterval:
        return set_interval(command.params[0], command.params[1]) ? CommandAck::kAccepted : CommandAck::kDenied;
      case CommandLong::kRequestMessage:
        return send_on_request(command.params[0]) ? CommandAck::kAccepted : CommandAck::kDenied;
      default:
        return CommandAck::kUnsupported;
    }
  }

  bool can_stream(std::uint16_t id) const {
    if (is_px4()) return id != Heartbeat::kId && id != EkfStatusReport::kId;
    return id != EstimatorStatus::kId && (id != HighresImu::kId || modes.version() >= kArduPilotWithImu);
  }

  bool set_interval(float wanted_id, float interval_us) {
    for (auto& [id, schedule] : schedules_) {
      if (wanted_id != static_cast<float>(id) || !std::isfinite(interval_us) || !can_stream(id)) continue;
      schedule = {duration_of(std::clamp(interval_us * 1e-6, 0.0, 3600.0))};
      return true;
    }
    return false;
  }

  bool send_on_request(float id) {
    const auto [major, minor, patch] = modes.version();
    const auto byte = [](int number) { return static_cast<std::uint8_t>(number); };
    if (id == AutopilotVersion::kId)
      outbox.send(AutopilotVersion{.firmware = {0, byte(patch), byte(minor), byte(major)}});
    if (id == Heartbeat::kId) send_heartbeat();
    return id == AutopilotVersion::kId || id == Heartbeat::kId;
  }

  void send_heartbeat() {
    const std::uint8_t base_mode = Heartbeat::kCustomMode | (modes.armed() ? Heartbeat::kArmed : 0);
    outbox.send(Heartbeat{modes.custom_mode(), Heartbeat::kQuadrotor, static_cast<std::uint8_t>(settings_.firmware),
                          base_mode, modes.armed() ? Heartbeat::kActive : Heartbeat::kStandby, 3});
  }

  void send_rc(Time now) {
    RcChannels rc{uptime_ms(now)};
    rc.pulses_us.fill(1500);
    rc.pulses_us.at(settings_.approval_channel - 1) = switch_as_heard_ ? 2000 : 1000;
    rc.count = rc.pulses_us.size();
    rc.rssi = UINT8_MAX;
    outbox.send(rc);
  }

  void send_status(Time now) {
    constexpr Duration kRcFailsafeAfter = std::chrono::seconds(1);
    constexpr std::uint16_t kFullBatteryMv = 16800;
    constexpr std::uint32_t kRc = SysStatus::kRcReceiver;
    outbox.send(SysStatus{kRc, kRc, now - heard_rc_ < kRcFailsafeAfter ? kRc : 0, 0, kFullBatteryMv});
  }

  void send_warning(Time now, std::string_view warning) {
    const bool hears_station = station_heard_ && now - *station_heard_ < kHeartbeatLifetime;
    if (is_px4() && !hears_station) return;
    constexpr std::size_t kChunk = std::tuple_size_v<decltype(StatusText::text)>;
    for (std::uint8_t chunk = 0; chunk * kChunk < warning.size(); ++chunk) {
      outbox.send(StatusText{StatusText::kWarning, field_of<kChunk>(warning.substr(chunk * kChunk)), {1}, chunk});
    }
  }

  void send_battery(double left_s) {
    BatteryStatus status{
        .consumed_mah = -1, .consumed_hj = -1, .temperature_cdeg = 32767, .current_ca = -1, .remaining_percent = -1};
    status.cells_mv.fill(65535);
    if (std::isfinite(left_s)) {
      const double charge = std::clamp(left_s / settings_.endurance_s, 0.0, 1.0);
      status.cells_mv[0] = static_cast<std::uint16_t>(13200 + 3600 * charge);
      status.remaining_percent = static_cast<std::int8_t>(std::lround(100 * charge));
      status.remaining_s = is_px4() && modes.armed() ? static_cast<std::int32_t>(charge * settings_.endurance_s) : 0;
    }
    outbox.send(status);
  }

  void send_imu(const ImuSample& imu) {
    if (due(AttitudeQuaternion::kId, imu.time)) {
      outbox.send(AttitudeQuaternion{uptime_ms(imu.time), ned_frd_of(imu.attitude), frd_of(imu.angular_velocity)});
    }
    if (!due(HighresImu::kId, imu.time)) return;
    outbox.send(HighresImu{.time_us = static_cast<std::uint64_t>(uptime(imu.time) / std::chrono::microseconds(1)),
                           .acceleration = frd_of(imu.acceleration),
                           .rates = frd_of(imu.angular_velocity),
                           .fields_updated = HighresImu::kAccelerometerAndGyro});
  }

  EmulatedAutopilotSettings settings_;
  Parser parser_;
  std::map<std::uint16_t, Schedule> schedules_{{Heartbeat::kId, {std::chrono::seconds(1)}},
                                               {Timesync::kId, {std::chrono::seconds(1)}},
                                               {HighresImu::kId, {}},
                                               {AttitudeQuaternion::kId, {}},
                                               {RcChannels::kId, {}},
                                               {BatteryStatus::kId, {}},
                                               {ExtendedSysState::kId, {}},
                                               {SysStatus::kId, {}},
                                               {EstimatorStatus::kId, {}},
                                               {EkfStatusReport::kId, {}}};
  std::optional<Time> imu_time_;
  Time companion_heard_;
  std::optional<Time> station_heard_;
  Time heard_rc_;
  bool switch_as_heard_ = false;
  bool has_origin_ = false;
};

}  // namespace mavlink

struct EmulatedAutopilot::Parts {
  explicit Parts(const EmulatedAutopilotSettings& settings) : port(settings) {}

  mavlink::EmulatedPort port;
  Interval pilots_moves{std::chrono::milliseconds(500)};
  bool launched = false;
};

EmulatedAutopilot::EmulatedAutopilot(const EmulatedAutopilotSettings& settings)
    : parts_(std::make_unique<Parts>(settings)) {}

EmulatedAutopilot::~EmulatedAutopilot() = default;

void EmulatedAutopilot::pilot_launches(Time now) {
  mavlink::EmulatedPort& port = parts_->port;
  parts_->launched = parts_->launched || command().armed;
  if (parts_->launched || !port.companion_ready || !parts_->pilots_moves.due(now)) return;
  if (port.switch_on || !armed()) {
    port.switch_on = false;
    pilot_arms();
  } else {
    port.switch_on = true;
  }
}

void EmulatedAutopilot::receive(Time now, std::span<const std::uint8_t> bytes) { parts_->port.receive(now, bytes); }
void EmulatedAutopilot::step(Time now, const Senses& senses) { parts_->port.step(now, senses); }
std::vector<std::uint8_t> EmulatedAutopilot::take_output() { return parts_->port.outbox.take(); }
RateCommand EmulatedAutopilot::command() const { return parts_->port.modes.command(); }
FlightMode EmulatedAutopilot::mode() const { return parts_->port.modes.mode(); }
bool EmulatedAutopilot::armed() const { return parts_->port.modes.armed(); }
bool EmulatedAutopilot::companion_ready() const { return parts_->port.companion_ready; }
void EmulatedAutopilot::pilot_arms() { parts_->port.modes.set_armed(true); }
void EmulatedAutopilot::pilot_sets_switch(bool on) { parts_->port.switch_on = on; }
void EmulatedAutopilot::pilot_selects(FlightMode mode) { parts_->port.modes.pilot_selects(mode); }
void EmulatedAutopilot::set_rc_in_range(bool in_range) { parts_->port.rc_in_range = in_range; }

}  // namespace myotis
