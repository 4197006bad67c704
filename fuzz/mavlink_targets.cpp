#include <cmath>
#include <cstring>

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

/// Items of three bytes and a payload: the milliseconds to wait, the message's index, and the payload's length.
void run_mavlink(std::string_view input) {
  AutopilotSession session({}, Airframe());
  EmulatedAutopilot autopilot({});
  session.set_ready(true);
  Time now;
  for (ByteReader items(input); items.rest().size() >= 3;) {
    const auto [wait_ms, index, length] = items.number<std::array<std::uint8_t, 3>>();
    const auto bytes = framed(index, as_unsigned(items.take(std::min<std::size_t>(length, items.rest().size()))));
    now += std::chrono::milliseconds(wait_ms);
    session.receive(now, bytes);
    autopilot.receive(now, bytes);
    if (wait_ms == 0) continue;
    session.step(now, session.approved() ? kHalfThrust : RateCommand());
    autopilot.step(now, {.imu = {.time = now}});
    check_readings(session);
  }
  session.problems(now);
}

/// What an autopilot says from its start until Myotis flies.
std::string launch_seed(Firmware firmware) {
  constexpr std::uint8_t kStepMs = 5;
  AutopilotSession session({}, Airframe());
  EmulatedAutopilot autopilot({.firmware = firmware});
  session.set_ready(true);
  mavlink::Parser parser;
  ByteWriter items;
  for (Time now; !session.approved() && now < time_at(30);) {
    now += std::chrono::milliseconds(kStepMs);
    autopilot.receive(now, session.take_output());
    autopilot.pilot_launches(now);
    autopilot.step(now, {.imu = {.time = now, .acceleration = {0, 0, kGravityMps2}}, .battery_s = 1000});
    const std::vector<std::uint8_t> said = autopilot.take_output();
    items.put(kStepMs, std::uint8_t{UINT8_MAX}, std::uint8_t{0});
    session.step(now, {});
    session.receive(now, said);
    for (const mavlink::Frame& frame : parser.parse(said)) {
      const auto index = static_cast<std::uint8_t>(frame.message.index());
      std::visit([&](const auto& known) { items.put(std::uint8_t{0}, index, std::uint8_t{sizeof known}, known); },
                 frame.message);
    }
  }
  insist(session.approved(), "the seed leads to a launch");
  return items.bytes();
}

std::vector<std::string> mavlink_seeds() {
  const std::string frame = as_text(framed(0, as_unsigned("heartbeat")));
  const std::string raw = ByteWriter().put(char{1}, char{100}, static_cast<char>(frame.size())).raw(frame).bytes();
  const std::string px4 = launch_seed(Firmware::kPx4);
  const std::string ardupilot = launch_seed(Firmware::kArduPilot);
  constexpr std::size_t kOpeningBytes = 2000;
  return {px4, ardupilot, px4.substr(0, kOpeningBytes), ardupilot.substr(0, kOpeningBytes), raw + raw};
}

}  // namespace

std::vector<FuzzTarget> mavlink_targets() { return {{"mavlink", run_mavlink, mavlink_seeds}}; }

}  // namespace myotis
