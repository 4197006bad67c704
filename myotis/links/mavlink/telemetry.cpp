#include "myotis/links/mavlink/telemetry.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/links/mavlink/axes.h"

namespace myotis::mavlink {
namespace {

bool within(const std::optional<Time>& then, Time now, double span_s) { return then && seconds(now - *then) < span_s; }

std::optional<Firmware> firmware_of(const Frame& frame) {
  const auto* heartbeat = std::get_if<Heartbeat>(&frame.message);
  if (heartbeat == nullptr) return std::nullopt;
  const auto firmware = static_cast<Firmware>(heartbeat->autopilot);
  return firmware == Firmware::kPx4 || firmware == Firmware::kArduPilot ? std::optional(firmware) : std::nullopt;
}

bool is_multirotor(std::uint8_t type) {
  constexpr std::array<std::uint8_t, 7> kQuadCoaxialHexaOctoTriDodecaDeca{2, 3, 13, 14, 15, 29, 35};
  return std::ranges::count(kQuadCoaxialHexaOctoTriDodecaDeca, type) > 0;
}

}  // namespace

Telemetry::Telemetry(const AutopilotSettings& settings, Outbox& outbox, Events& events)
    : settings_(settings), outbox_(outbox), events_(events), gauge_(settings.endurance_s, settings.battery_reserve) {}

void Telemetry::meet(const Peer& peer) {
  peer_ = peer;
  outbox_.set_system(peer.system);
  firmware_check_.emplace(settings_, peer.firmware, peer.system);
  feeds_ = {{HighresImu::kId, "HIGHRES_IMU", 200, settings_.needs_imu ? 100.0 : 0},
            {AttitudeQuaternion::kId, "ATTITUDE_QUATERNION", 50, 10},
            {RcChannels::kId, "RC_CHANNELS", 50, 0},
            {ExtendedSysState::kId, "EXTENDED_SYS_STATE", 10, 0.5},
            {BatteryStatus::kId, "BATTERY_STATUS", 5, 0}};
  if (peer.firmware == Firmware::kPx4) {
    feeds_.push_back({EstimatorStatus::kId, "ESTIMATOR_STATUS", 5, 0});
  } else {
    feeds_.insert(feeds_.end(), {{Heartbeat::kId, "HEARTBEAT", 10, 0},
                                 {SysStatus::kId, "SYS_STATUS", 5, 0.5},
                                 {EkfStatusReport::kId, "EKF_STATUS_REPORT", 5, 0}});
  }
  events_.add(fmt::format("found {} as system {}", name_of(peer.firmware), peer.system));
}

void Telemetry::receive(Time now, const Frame& frame) {
  if (frame.component != kAutopilotComponent) return;
  const std::optional<Firmware> firmware = firmware_of(frame);
  if (firmware && !peer_) meet({frame.system, *firmware});
  if (!peer_ || frame.system != peer_->system) {
    if (firmware) heard_another_ = now;
    return;
  }
  heard_ = now;
  for (Feed& feed : feeds_) feed.count += feed.id == id_of(frame.message) ? 1 : 0;
  std::visit([&](const auto& message) { on(now, message); }, frame.message);
}

void Telemetry::on(Time now, const Heartbeat& heartbeat) {
  heartbeat_ = heartbeat;
  heard_heartbeat_ = now;
}

void Telemetry::on(Time now, const Timesync& sync) {
  if (sync.answered_ns == 0) {
    outbox_.send(Timesync{wire_time(now).count(), sync.asked_ns});
  } else if (clock_.on_answer(now, sync)) {
    events_.add("the autopilot's clock jumped, as at a reboot");
    firmware_check_.emplace(settings_, peer_->firmware, peer_->system);
    attitude_time_.reset();
    switch_on_.reset();
  }
}

void Telemetry::on(Time now, const AttitudeQuaternion& attitude) {
  const std::optional<Time> time = clock_.time_of(now, attitude.time_boot_ms * std::uint64_t{1000});
  const Quat q_enu_flu = enu_flu_of(attitude.q_ned_frd);
  const bool is_rotation = std::abs(q_enu_flu.norm() - 1) < 0.1;
  if (!time || !is_rotation) return;
  attitude_ = q_enu_flu.normalized();
  attitude_time_ = time;
}

void Telemetry::on(Time now, const HighresImu& imu) {
  constexpr std::size_t kSamplesKept = 200;
  constexpr double kWeightlessMps2 = 3;
  if ((imu.fields_updated & HighresImu::kAccelerometerAndGyro) == 0 || !attitude_time_) return;
  const std::optional<Time> time = clock_.time_of(now, imu.time_us);
  const Vec3 rates = flu_of(imu.rates);
  const Vec3 force = flu_of(imu.acceleration);
  if (!time || time <= imu_time_ || !rates.allFinite() || !force.allFinite()) return;
  imu_time_ = time;

  // The attitude comes less often; the gyro carries it to this sample's time.
  attitude_ = (attitude_ * exp_rotation(rates * seconds(*time - *attitude_time_))).normalized();
  attitude_time_ = time;
  imu_.push_back({*time, rates, force, attitude_});
  if (imu_.size() > kSamplesKept) imu_.pop_front();

  felt_sum_mps2_ += force.z();
  ++felt_count_;
  weightless_since_ = force.z() < kWeightlessMps2 ? std::optional(weightless_since_.value_or(*time)) : std::nullopt;
}

void Telemetry::on(Time now, const RcChannels& rc) {
  const int channel = settings_.approval_channel;
  const int pulse_us = channel <= rc.count ? rc.pulses_us.at(channel - 1) : 0;
  if (pulse_us < 800 || pulse_us > 2200) {
    switch_on_.reset();
    heard_switch_.reset();
    return;
  }
  heard_switch_ = now;
  if (pulse_us < 1300 || pulse_us > 1700) switch_on_ = pulse_us > 1700;
}

void Telemetry::on(Time now, const BatteryStatus& status) {
  battery_id_ = std::min(battery_id_, status.id);
  if (status.id != battery_id_) return;
  const AutopilotView seen = view(now);
  if (const std::optional<double> left_s = gauge_.remaining_s(now, status, seen.armed && !seen.on_ground)) {
    battery_ = {now, *left_s};
    heard_charge_ = now;
  }
}

void Telemetry::on(Time /*now*/, const ExtendedSysState& state) { landed_state_ = state.landed_state; }

void Telemetry::on(Time /*now*/, const SysStatus& status) {
  battery_v_ = status.battery_mv == UINT16_MAX ? 0 : status.battery_mv / 1000.0;
  // ArduPilot goes on sending the RC's last channels, and tells of their loss only here.
  rc_failed_ = peer_->firmware == Firmware::kArduPilot &&
               (status.sensors_enabled & ~status.sensors_healthy & SysStatus::kRcReceiver) != 0;
}

void Telemetry::on_estimator(Time now, std::uint16_t flags) {
  if ((flags & kHorizontalVelocityAndPosition) == kHorizontalVelocityAndPosition) heard_position_ = now;
}

void Telemetry::on(Time /*now*/, const AutopilotVersion& message) {
  const FirmwareVersion version{message.firmware[3], message.firmware[2], message.firmware[1]};
  if (firmware_check_->version() == version) return;
  firmware_check_->on(version);
  events_.add(
      fmt::format("it runs {} {}.{}.{}", name_of(peer_->firmware), version.major, version.minor, version.patch));
}

void Telemetry::on(Time /*now*/, const CommandAck& ack) {
  if (ack.result == CommandAck::kAccepted || ack.result == CommandAck::kInProgress) return;
  if (ack.command != CommandLong::kSetMode && ack.command != CommandLong::kArmOrDisarm) return;
  events_.add(fmt::format("the autopilot refused to {} (result {})",
                          ack.command == CommandLong::kSetMode ? "change its mode" : "disarm", ack.result));
}

void Telemetry::on(Time /*now*/, const StatusText& status) {
  if (status.severity > StatusText::kWarning) return;
  constexpr std::size_t kLongestText = 200;
  if (status.chunk == 0) tell_status_text();
  const std::string_view chunk = text_of(status.text);
  status_text_ += chunk;
  if (chunk.size() < status.text.size() || status_text_.size() >= kLongestText) tell_status_text();
}

void Telemetry::tell_status_text() {
  if (status_text_.empty()) return;
  std::ranges::replace_if(
      status_text_, [](char letter) { return letter < ' ' || letter > '~'; }, ' ');
  events_.add("the autopilot says: " + std::exchange(status_text_, {}));
}

void Telemetry::request(std::uint16_t id) {
  outbox_.send(CommandLong{{static_cast<float>(id)}, CommandLong::kRequestMessage, peer_->system, kAutopilotComponent});
}

void Telemetry::ask(Time now) {
  if (!peer_) return;
  if (syncing_.due(now)) {
    outbox_.send(clock_.ask(now));
    // PX4 streams its heartbeat at 1 Hz whatever it is told, but sends one more on request.
    if (peer_->firmware == Firmware::kPx4) request(Heartbeat::kId);
  }
  if (reading_parameters_.due(now)) {
    if (const auto question = firmware_check_->next_question(view(now).armed)) outbox_.send(*question);
  }
  if (!reviewing_.due(now)) return;
  review_feeds(now);
  tell_status_text();
  if (!firmware_check_->version()) request(AutopilotVersion::kId);
}

// To go by what arrives, not by acknowledgements, also mends a lost request and a reboot.
void Telemetry::review_feeds(Time now) {
  constexpr double kEnoughShare = 0.75;
  for (Feed& feed : feeds_) {
    feed.measured_hz = reviewed_ ? feed.count / seconds(now - *reviewed_) : 0;
    feed.count = 0;
    if (feed.measured_hz >= kEnoughShare * feed.wanted_hz) continue;
    outbox_.send(CommandLong{{static_cast<float>(feed.id), static_cast<float>(1e6 / feed.wanted_hz)},
                             CommandLong::kSetMessageInterval,
                             peer_->system,
                             kAutopilotComponent});
  }
  reviewed_ = now;
}

std::optional<bool> Telemetry::switch_position(Time now) const {
  return within(heard_switch_, now, 1) && !rc_failed_ ? switch_on_ : std::nullopt;
}

AutopilotView Telemetry::view(Time now) const {
  if (!peer_) return {};
  // Heartbeats that lay in a buffer while we were stalled look new; an answer to a recent question cannot.
  return {.firmware = peer_->firmware,
          .connected = within(heard_, now, 1) && within(heard_heartbeat_, now, 3),
          .current = within(heard_heartbeat_, now, 0.3) && within(clock_.last_answered(), now, 0.5),
          .armed = (heartbeat_.base_mode & Heartbeat::kArmed) != 0,
          .on_ground = landed_state_ == ExtendedSysState::kOnGround,
          .falling = weightless_since_ && !within(weightless_since_, *imu_time_, 0.15),
          .mode = flight_mode_of(peer_->firmware, heartbeat_.custom_mode),
          .custom_mode = heartbeat_.custom_mode,
          .switch_on = switch_position(now)};
}

std::vector<std::string> Telemetry::problems(Time now) const {
  if (!view(now).connected) {
    return {"no PX4 or ArduPilot is heard; check the cable, the address and baud rate, and that it speaks MAVLink 2"};
  }
  std::vector<std::string> problems;
  if (within(heard_another_, now, 3)) problems.emplace_back("two autopilots are heard; give Myotis a link to one only");
  if (!is_multirotor(heartbeat_.type)) {
    problems.push_back(fmt::format("the vehicle is no multirotor (MAV_TYPE {}); set up the airframe", heartbeat_.type));
  }
  std::ranges::copy(firmware_check_->problems(battery_v_), std::back_inserter(problems));
  if (settings_.external_vision && !within(heard_position_, now, 1)) {
    problems.emplace_back(
        "its estimator has no position from our odometry; wait, or restart it with the parameters set");
  }
  if (!clock_.synced() || !within(clock_.last_answered(), now, 2)) {
    problems.emplace_back("the autopilot has not answered TIMESYNC; check the line that leads to it");
  }
  for (const Feed& feed : feeds_) {
    if (feed.measured_hz >= feed.least_hz) continue;
    problems.push_back(fmt::format("{} comes at {:.0f} Hz, not {:.0f}; use 921600 baud, and firmware that sends it",
                                   feed.name, feed.measured_hz, feed.wanted_hz));
  }
  if (!within(heard_charge_, now, 3)) {
    problems.emplace_back("the autopilot gives no battery charge; set up its power module and the battery's capacity");
  }
  if (!within(heard_switch_, now, 1) || rc_failed_) {
    problems.push_back(fmt::format("RC channel {} is not heard; turn on the RC, and put a switch on that channel",
                                   settings_.approval_channel));
  }
  return problems;
}

std::optional<double> Telemetry::take_felt_mps2() {
  if (felt_count_ == 0) return std::nullopt;
  return std::exchange(felt_sum_mps2_, 0) / std::exchange(felt_count_, 0);
}

std::vector<ImuSample> Telemetry::take_imu() {
  std::vector<ImuSample> samples(imu_.begin(), imu_.end());
  imu_.clear();
  return samples;
}

}  // namespace myotis::mavlink
