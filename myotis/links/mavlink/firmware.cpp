#include "myotis/links/mavlink/firmware.h"

#include "myotis/links/mavlink/messages.h"

namespace myotis {
namespace {

struct ModeNumbers {
  std::uint32_t px4_main, px4_sub, ardupilot;
};

/// In the order of FlightMode.
constexpr std::array<ModeNumbers, 4> kModeNumbers{{{2, 0, 2}, {6, 0, 20}, {4, 6, 9}, {7, 0, 0}}};

}  // namespace

std::string_view name_of(Firmware firmware) { return firmware == Firmware::kPx4 ? "PX4" : "ArduPilot"; }

std::uint32_t custom_mode_of(Firmware firmware, FlightMode mode) {
  const ModeNumbers& numbers = kModeNumbers[static_cast<int>(mode)];
  return firmware == Firmware::kPx4 ? numbers.px4_main << 16 | numbers.px4_sub << 24 : numbers.ardupilot;
}

FlightMode flight_mode_of(Firmware firmware, std::uint32_t custom_mode) {
  for (const FlightMode mode : {FlightMode::kAltitude, FlightMode::kOffboard, FlightMode::kLand}) {
    if (custom_mode == custom_mode_of(firmware, mode)) return mode;
  }
  return firmware == Firmware::kPx4 && custom_mode == kPx4DescendMode ? FlightMode::kLand : FlightMode::kOther;
}

std::array<float, 7> set_mode_params(Firmware firmware, FlightMode mode) {
  const ModeNumbers& numbers = kModeNumbers[static_cast<int>(mode)];
  constexpr float kCustom = mavlink::Heartbeat::kCustomMode;
  if (firmware == Firmware::kArduPilot) return {kCustom, static_cast<float>(numbers.ardupilot)};
  return {kCustom, static_cast<float>(numbers.px4_main), static_cast<float>(numbers.px4_sub)};
}

}  // namespace myotis
