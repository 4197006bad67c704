#pragma once

#include <span>

#include "myotis/links/mavlink/firmware.h"
#include "myotis/sim/mission/simulated_craft.h"

namespace myotis {

/// The autopilot of one craft, emulated or real, and the controls of its safety pilot.
class FlightController {
 public:
  virtual ~FlightController() = default;

  /// Flies its craft for one step, and gives what SimulatedCraft::step() does.
  virtual std::optional<ImuSample> step(const Surroundings& surroundings) = 0;

  /// The two directions of its MAVLink line to the onboard computer, in whole frames.
  virtual void receive(std::span<const std::uint8_t> bytes) = 0;
  virtual std::vector<std::uint8_t> take_output() = 0;

  virtual FlightMode mode() const = 0;
  virtual bool armed() const = 0;
  /// What it has told the pilot's ground station.
  virtual std::vector<std::string> take_messages() { return {}; }

  /// Call it at every step, until the take-off: once the computer says that it is ready, the pilot arms and approves.
  virtual void pilot_launches() = 0;
  virtual void pilot_sets_switch(bool on) = 0;
  virtual void pilot_takes_over() = 0;
  virtual void pilot_lands() = 0;
  virtual void set_rc_in_range(bool in_range) = 0;
};

inline Firmware firmware_of(const ProcessSettings& settings) {
  return settings.autopilot == ProcessSettings::AutopilotKind::kPx4 ? Firmware::kPx4 : Firmware::kArduPilot;
}

/// The autopilot's MAVLink system id.
inline std::uint8_t system_id_of(const ProcessSettings& settings) {
  const auto given = settings.parameters.find(firmware_of(settings) == Firmware::kPx4 ? "MAV_SYS_ID" : "SYSID_THISMAV");
  return given == settings.parameters.end() ? 1 : static_cast<std::uint8_t>(std::clamp(given->second, 1.0, 254.0));
}

/// As the crew would work it out from the vehicle's data.
inline double hover_thrust_of(const VehicleSettings& vehicle) {
  return vehicle.mass_kg * kGravityMps2 / vehicle.max_thrust_n();
}

}  // namespace myotis
