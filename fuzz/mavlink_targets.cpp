#include <cmath>
#include <cstring>
#include <set>

#include "fuzz/fuzz_target.h"
#include "myotis/io/recording/bag/byte_reader.h"
#include "myotis/io/recording/bag/byte_writer.h"
#include "myotis/links/mavlink/autopilot_session.h"
#include "myotis/links/mavlink/codec.h"
#include "myotis/links/mavlink/emulated_autopilot.h"

namespace myotis {
namespace {

const RateCommand kHalfThrust{.armed = true, .thrust = 0.5};

/// `payload` as a good frame of the message with that index; past the last index, as it is.
template <std::size_t kIndex = 0>
std::vector<std::uint8_t> framed(std::size_t index, std::span<const std::uint8_t> payload) {
  if constexpr (kIndex < std::variant_size_v<mavlink::Message>) {
    if (index != kIndex) return framed<kIndex + 1>(index, payload);
    std::variant_alternative_t<kIndex, mavlink::Message> message{};
    std::memcpy(&message, payload.data(), std::min(payload.size(), sizeof message));
    mavlink::Outbox outbox(1, mavlink::kAutopilotComponent);
    outbox.send(message);
    return outbox.take();
  }
  return {payload.begin(), payload.end()};
}

void check_readings(AutopilotSession& session) {
  for (const ImuSample& imu : session.take_imu()) {
    insist(imu.angular_velocity.allFinite() && imu.acceleration.allFinite() && imu.attitude.coeffs().allFinite(),
           "IMU samples are finite");
  }
  const std::optional<BatteryReading> battery = session.take_battery();
  insist(!battery || std::isfinite(battery->remaining_s), "the battery's time is finite");
  insist(session.hover_thrust() > 0 && session.hover_thrust() <= 1, "the thrust to hover is within 0..1");
}

/// Takes three bytes and a payload off `items`: the milliseconds to wait, the message's index, and the payload's
/// length.
std::pair<std::uint8_t, std::vector<std::uint8_t>> take_item(ByteReader& items) {
  const auto [wait_ms, index, length] = items.number<std::array<std::uint8_t, 3>>();
  return {wait_ms, framed(index, as_unsigned(items.take(std::min<std::size_t>(length, items.rest().size()))))};
}

void run_mavlink(std::string_view input) {
  AutopilotSession session({}, Airframe());
  EmulatedAutopilot px4({.firmware = Firmware::kPx4});
  EmulatedAutopilot ardupilot({.firmware = Firmware::kArduPilot});
  session.set_ready(true);
  Time now;
  for (ByteReader items(input); items.rest().size() >= 3;) {
    const auto [wait_ms, bytes] = take_item(items);
    now += std::chrono::milliseconds(wait_ms);
    session.receive(now, bytes);
    for (EmulatedAutopilot* autopilot : {&px4, &ardupilot}) autopilot->receive(now, bytes);
    if (wait_ms == 0) continue;
    session.step(now, session.approved() ? kHalfThrust : RateCommand());
    for (EmulatedAutopilot* autopilot : {&px4, &ardupilot}) autopilot->step(now, {.imu = {.time = now}});
    check_readings(session);
  }
  session.problems(now);
}

void put_message(ByteWriter& items, const mavlink::Message& message) {
  const auto index = static_cast<std::uint8_t>(message.index());
  std::visit([&](const auto& known) { items.put(std::uint8_t{0}, index, std::uint8_t{sizeof known}, known); }, message);
}

void put_step(ByteWriter& items, std::uint8_t wait_ms, std::span<const std::uint8_t> said) {
  items.put(wait_ms, std::uint8_t{UINT8_MAX}, std::uint8_t{0});
  for (const mavlink::Frame& frame : mavlink::Parser().parse(said)) put_message(items, frame.message);
}

/// What an autopilot says from its start until Myotis flies, and what Myotis says meanwhile.
std::array<std::string, 2> launch_seeds(Firmware firmware) {
  constexpr std::uint8_t kStepMs = 5;
  AutopilotSession session({}, Airframe());
  EmulatedAutopilot autopilot({.firmware = firmware});
  session.set_ready(true);
  ByteWriter from_autopilot;
  ByteWriter from_session;
  for (Time now; !session.approved() && now < time_at(30);) {
    now += std::chrono::milliseconds(kStepMs);
    const std::vector<std::uint8_t> asked = session.take_output();
    put_step(from_session, kStepMs, asked);
    autopilot.receive(now, asked);
    autopilot.pilot_launches(now);
    autopilot.step(now, {.imu = {.time = now, .acceleration = {0, 0, kGravityMps2}}, .battery_s = 1000});
    const std::vector<std::uint8_t> said = autopilot.take_output();
    put_step(from_autopilot, kStepMs, said);
    session.offer_odometry(now, {});
    session.step(now, {});
    session.receive(now, said);
  }
  insist(session.approved(), "the seed leads to a launch");
  // No launch holds these.
  for (const mavlink::Message& message : std::initializer_list<mavlink::Message>{
           mavlink::ParamSet{}, mavlink::HilSensor{}, mavlink::HilActuatorControls{}}) {
    put_message(from_session, message);
  }
  put_message(from_autopilot, mavlink::StatusText{mavlink::StatusText::kWarning, {"Low battery"}});
  return {from_autopilot.bytes(), from_session.bytes()};
}

bool hold_every_message(const std::vector<std::string>& seeds) {
  std::set<std::size_t> kinds;
  for (const std::string& seed : seeds) {
    for (ByteReader items(seed); items.rest().size() >= 3;) {
      for (const mavlink::Frame& frame : mavlink::Parser().parse(take_item(items).second)) {
        kinds.insert(frame.message.index());
      }
    }
  }
  return kinds.size() == std::variant_size_v<mavlink::Message>;
}

std::vector<std::string> mavlink_seeds() {
  constexpr std::size_t kOpeningBytes = 2000;
  const std::string frame = as_text(framed(0, as_unsigned("heartbeat")));
  const std::string raw = ByteWriter().put(char{1}, char{100}, static_cast<char>(frame.size())).raw(frame).bytes();
  std::vector seeds{raw + raw};
  for (const Firmware firmware : {Firmware::kPx4, Firmware::kArduPilot}) {
    for (const std::string& side : launch_seeds(firmware))
      seeds.insert(seeds.end(), {side, side.substr(0, kOpeningBytes)});
  }
  insist(hold_every_message(seeds), "the seeds hold every kind of message");
  return seeds;
}

}  // namespace

std::vector<FuzzTarget> mavlink_targets() { return {{"mavlink", run_mavlink, mavlink_seeds}}; }

}  // namespace myotis
