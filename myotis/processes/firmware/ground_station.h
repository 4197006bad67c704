#pragma once

#include "myotis/links/mavlink/codec.h"
#include "myotis/links/mavlink/parameters.h"

namespace myotis {

/// The pilot's ground station, on a MAVLink port of its own: a witness that owes nothing to the onboard computer.
class GroundStation {
 public:
  explicit GroundStation(Firmware firmware) : firmware_(firmware) {}

  /// Takes what the firmware has sent, and gives what to send it.
  std::vector<std::uint8_t> exchange(Time now, std::span<const std::uint8_t> bytes);

  bool connected() const { return heartbeat_.has_value(); }
  FlightMode mode() const;
  bool armed() const;
  std::vector<std::string> take_messages() { return std::exchange(messages_, {}); }

  void ask_for(FlightMode mode);
  void ask_to_arm(bool armed);
  /// Sets these parameters of ArduPilot, unless they are those of the last call.
  void keep(const Parameters& parameters);
  /// Until then it asks for the mode at every step, to time a change.
  void watch_closely(Time until) { watch_until_ = until; }

 private:
  void command(std::uint16_t id, const std::array<float, 7>& params);

  Firmware firmware_;
  mavlink::Parser parser_;
  mavlink::Outbox outbox_{UINT8_MAX, mavlink::kGroundStationComponent};
  std::optional<mavlink::Heartbeat> heartbeat_;
  std::uint8_t system_ = 0;
  std::vector<std::string> messages_;
  Parameters kept_;
  Time watch_until_ = Time::min();
  Interval beating_{std::chrono::seconds(1)};
  Interval asking_{std::chrono::milliseconds(50)};
};

}  // namespace myotis
