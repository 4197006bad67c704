#pragma once

#include <array>
#include <cstdint>

namespace myotis {

/// The values are MAV_AUTOPILOT's.
enum class Firmware : std::uint8_t { kArduPilot = 3, kPx4 = 12 };

/// The flight modes that matter to us, under one name for both firmwares.
enum class FlightMode {
  /// PX4's Altitude, ArduPilot's ALT_HOLD: the pilot steers.
  kAltitude,
  /// PX4's Offboard, ArduPilot's GUIDED_NOGPS.
  kOffboard,
  kLand,
  kOther
};

/// A heartbeat's custom_mode. That of kOther is the firmware's Stabilized.
std::uint32_t custom_mode_of(Firmware firmware, FlightMode mode);
FlightMode flight_mode_of(Firmware firmware, std::uint32_t custom_mode);
/// The parameters of MAV_CMD_DO_SET_MODE.
std::array<float, 7> set_mode_params(Firmware firmware, FlightMode mode);

}  // namespace myotis
