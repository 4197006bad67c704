// Our end of check_mavlink.js.
//   mavlink_end fly     prints, in hex, what a session and each emulated autopilot say to each other in a flight
//   mavlink_end parse   reads pieces of a stream, a line of hex each, and prints each frame's fields as a JSON array

#include <fmt/ranges.h>

#include <bit>
#include <iostream>

#include "tests/links/autopilot_bench.h"

namespace myotis::mavlink {
namespace {

auto fields_of(const Heartbeat& m) {
  return std::tuple(m.custom_mode, m.type, m.autopilot, m.base_mode, m.system_status, m.mavlink_version);
}
auto fields_of(const ParamRequestRead& m) {
  return std::tuple(m.index, m.target_system, m.target_component, text_of(m.name));
}
auto fields_of(const ParamValue& m) { return std::tuple(m.value, m.count, m.index, text_of(m.name), m.type); }
auto fields_of(const AttitudeQuaternion& m) { return std::tuple(m.time_boot_ms, m.q_ned_frd, m.rates); }
auto fields_of(const RcChannels& m) { return std::tuple(m.time_boot_ms, m.pulses_us, m.count, m.rssi); }
auto fields_of(const CommandLong& m) {
  return std::tuple(m.params, m.command, m.target_system, m.target_component, m.confirmation);
}
auto fields_of(const CommandAck& m) { return std::tuple(m.command, m.result); }
auto fields_of(const SetAttitudeTarget& m) {
  return std::tuple(m.time_boot_ms, m.q_ned_frd, m.rates, m.thrust, m.target_system, m.target_component, m.type_mask);
}
auto fields_of(const HighresImu& m) {
  return std::tuple(m.time_us, m.acceleration, m.rates, m.compass_and_barometer, m.fields_updated);
}
auto fields_of(const Timesync& m) { return std::tuple(m.answered_ns, m.asked_ns); }
auto fields_of(const BatteryStatus& m) {
  return std::tuple(m.consumed_mah, m.consumed_hj, m.temperature_cdeg, m.cells_mv, m.current_ca, m.id, m.function,
                    m.type, m.remaining_percent, m.remaining_s);
}
auto fields_of(const ExtendedSysState& m) { return std::tuple(m.vtol_state, m.landed_state); }
auto fields_of(const StatusText& m) { return std::tuple(m.severity, text_of(m.text), m.id[0] | m.id[1] << 8, m.chunk); }
auto fields_of(const SysStatus& m) {
  return std::tuple(m.sensors_present, m.sensors_enabled, m.sensors_healthy, m.load, m.battery_mv, m.battery_ca,
                    m.errors, m.remaining_percent);
}
auto fields_of(const ParamSet& m) {
  return std::tuple(m.value, m.target_system, m.target_component, text_of(m.name), m.type);
}
auto fields_of(const SetGpsGlobalOrigin& m) {
  return std::tuple(m.latitude_deg_e7, m.longitude_deg_e7, m.altitude_mm, m.target_system);
}
auto fields_of(const HilActuatorControls& m) { return std::tuple(m.time_us, m.flags, m.controls, m.mode); }
auto fields_of(const HilSensor& m) {
  return std::tuple(m.time_us, m.acceleration, m.rates, m.compass, m.pressure_hpa, m.differential_hpa,
                    m.pressure_height_m, m.temperature_c, m.fields_updated);
}
auto fields_of(const AutopilotVersion& m) {
  return std::tuple(m.capabilities, m.uid, std::bit_cast<std::uint32_t>(m.firmware), m.other_versions, m.vendor,
                    m.product, m.commits);
}
auto fields_of(const EkfStatusReport& m) { return std::tuple(m.variances, m.flags); }
auto fields_of(const EstimatorStatus& m) { return std::tuple(m.time_us, m.ratios_and_accuracies, m.flags); }
auto fields_of(const Odometry& m) {
  return std::tuple(m.time_us, m.position, m.q_ned_frd, m.velocity, m.rates, m.pose_covariance, m.velocity_covariance,
                    m.frame, m.child_frame);
}

void print_frames(std::istream& pieces) {
  Parser parser;
  for (std::string line; std::getline(pieces, line);) {
    std::vector<std::uint8_t> bytes;
    for (std::size_t i = 0; i < line.size(); i += 2) bytes.push_back(std::stoi(line.substr(i, 2), nullptr, 16));
    for (const Frame& frame : parser.parse(bytes)) {
      const std::string fields =
          std::visit([](const auto& m) { return fmt::format("{}", fields_of(m)); }, frame.message);
      fmt::print("[{}, {}, {}, {}]\n", id_of(frame.message), frame.system, frame.component,
                 fields.substr(1, fields.size() - 2));
    }
  }
}

bool print_flight(Firmware firmware) {
  AutopilotBench bench({.firmware = firmware});
  bench.eavesdrop = [](std::span<const std::uint8_t> bytes) { fmt::print("{:02x}", fmt::join(bytes, "")); };
  bench.rates = {0.5, 0.25, 0.125};
  if (!bench.take_off()) return false;
  bench.session->hand_over("to land");
  const bool landed = bench.reaches(AutopilotPhase::kFinished);
  fmt::print("\n");
  return landed;
}

}  // namespace
}  // namespace myotis::mavlink

int main(int count, char** arguments) try {
  using namespace myotis;
  if (count > 1 && std::string_view(arguments[1]) == "fly") {
    return mavlink::print_flight(Firmware::kPx4) && mavlink::print_flight(Firmware::kArduPilot) ? 0 : 1;
  }
  mavlink::print_frames(std::cin);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
