#include "myotis/processes/firmware/ground_station.h"

namespace myotis {

using mavlink::CommandLong;
using mavlink::Heartbeat;

std::vector<std::uint8_t> GroundStation::exchange(Time now, std::span<const std::uint8_t> bytes) {
  for (const mavlink::Frame& frame : parser_.parse(bytes)) {
    if (frame.component != mavlink::kAutopilotComponent) continue;
    if (const auto* heartbeat = std::get_if<Heartbeat>(&frame.message)) {
      heartbeat_ = *heartbeat;
      system_ = frame.system;
    } else if (const auto* status = std::get_if<mavlink::StatusText>(&frame.message)) {
      if (status->chunk == 0 || messages_.empty()) messages_.emplace_back();
      messages_.back() += mavlink::text_of(status->text);
    }
  }
  if (beating_.due(now)) {
    outbox_.send(Heartbeat{0, Heartbeat::kGroundStation, Heartbeat::kNoAutopilot, 0, Heartbeat::kActive, 3});
  }
  if (connected() && (asking_.due(now) || now < watch_until_)) command(CommandLong::kRequestMessage, {Heartbeat::kId});
  return outbox_.take();
}

FlightMode GroundStation::mode() const {
  return heartbeat_ ? flight_mode_of(firmware_, heartbeat_->custom_mode) : FlightMode::kOther;
}

bool GroundStation::armed() const { return heartbeat_ && (heartbeat_->base_mode & Heartbeat::kArmed) != 0; }

void GroundStation::command(std::uint16_t id, const std::array<float, 7>& params) {
  outbox_.send(CommandLong{params, id, system_, mavlink::kAutopilotComponent});
}

void GroundStation::ask_for(FlightMode mode) { command(CommandLong::kSetMode, set_mode_params(firmware_, mode)); }
void GroundStation::ask_to_arm(bool armed) { command(CommandLong::kArmOrDisarm, {armed ? 1.0F : 0.0F}); }

void GroundStation::keep(const Parameters& parameters) {
  if (!connected() || parameters == kept_) return;
  kept_ = parameters;
  for (const auto& [name, value] : parameters) {
    outbox_.send(mavlink::ParamSet{static_cast<float>(value), system_, mavlink::kAutopilotComponent,
                                   mavlink::field_of<16>(name), mavlink::ParamValue::kFloat});
  }
}

}  // namespace myotis
