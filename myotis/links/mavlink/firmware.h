#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string_view>

namespace myotis {

/// The values are MAV_AUTOPILOT's.
enum class Firmware : std::uint8_t { kArduPilot = 3, kPx4 = 12 };

/// "PX4" or "ArduPilot".
std::string_view name_of(Firmware firmware);

struct FirmwareVersion {
  int major = 0, minor = 0, patch = 0;

  auto operator<=>(const FirmwareVersion&) const = default;
};

/// The first ArduCopters that obey body rates, and that can send HIGHRES_IMU.
inline constexpr FirmwareVersion kArduPilotWithRates{4, 2}, kArduPilotWithImu{4, 6};

/// The flight modes that matter to us, under one name for both firmwares.
enum class FlightMode {
  /// PX4's Altitude, ArduPilot's ALT_HOLD: the pilot steers.
  kAltitude,
  /// PX4's Offboard, ArduPilot's GUIDED_NOGPS.
  kOffboard,
  /// Also PX4's Descend, its landing without a position.
  kLand,
  kOther
};

/// The custom_mode of Descend in the newest PX4. 1.15 reports that as Land.
inline constexpr std::uint32_t kPx4DescendMode = 4 << 16 | 20 << 24;

/// A heartbeat's custom_mode. That of kOther is the firmware's Stabilized.
std::uint32_t custom_mode_of(Firmware firmware, FlightMode mode);
FlightMode flight_mode_of(Firmware firmware, std::uint32_t custom_mode);
/// The parameters of MAV_CMD_DO_SET_MODE.
std::array<float, 7> set_mode_params(Firmware firmware, FlightMode mode);

}  // namespace myotis
