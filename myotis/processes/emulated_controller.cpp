#include "myotis/processes/emulated_controller.h"

namespace myotis {
namespace {

EmulatedAutopilotSettings autopilot_settings_of(const Scenario& scenario) {
  Parameters parameters = scenario.processes.parameters;
  // The base or a teammate may hold the take-off back for any time.
  parameters.insert({{"COM_DISARM_PRFLT", -1}, {"DISARM_DELAY", 0}});
  return {.firmware = firmware_of(scenario.processes),
          .system_id = system_id_of(scenario.processes),
          .hover_thrust = hover_thrust_of(scenario.vehicle),
          .endurance_s = std::max(scenario.battery_s, 1.0),
          .parameters = std::move(parameters)};
}

}  // namespace

EmulatedController::EmulatedController(const Scenario& scenario, SimulatedCraft& craft)
    : craft_(craft), autopilot_(autopilot_settings_of(scenario)) {}

std::optional<ImuSample> EmulatedController::step(const Surroundings& surroundings) {
  const bool powered = craft_.powered();
  const RateCommand command = powered && !craft_.battery_flat() ? autopilot_.command() : RateCommand{};
  std::optional<ImuSample> sample = craft_.step(command, surroundings, powered);
  if (!powered) return sample;

  const VehicleState& truth = craft_.state();
  const Time now = craft_.now();
  EmulatedAutopilot::Senses senses{.imu = craft_.felt()};
  senses.velocity = senses.imu.attitude * (truth.orientation.conjugate() * truth.velocity);
  senses.on_ground = !craft_.airborne();
  senses.battery_s = craft_.read_battery().value_or(BatteryReading{now, NAN}).remaining_s;
  autopilot_.step(now, senses);
  return sample;
}

}  // namespace myotis
