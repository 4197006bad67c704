#include "myotis/processes/piloted_craft.h"

#include "myotis/processes/fault_times.h"

namespace myotis {
namespace {

/// The pilot lands a UAV that its computer has not flown for so long.
constexpr Duration kPilotPatience = std::chrono::seconds(4);
constexpr Duration kLateSetpoint = std::chrono::milliseconds(50);
constexpr Duration kLongestWaitForSetpoint = std::chrono::milliseconds(500);
/// The sensors stay on until the computer has seen that it is down.
constexpr Duration kPoweredAfterDisarming = std::chrono::seconds(5);

EmulatedAutopilotSettings autopilot_settings_of(const Scenario& scenario) {
  const bool px4 = scenario.processes.autopilot == ProcessSettings::AutopilotKind::kPx4;
  return {.firmware = px4 ? Firmware::kPx4 : Firmware::kArduPilot,
          .hover_thrust = scenario.vehicle.mass_kg * kGravityMps2 / scenario.vehicle.max_thrust_n(),
          .endurance_s = std::max(scenario.battery_s, 1.0),
          // The base or a teammate may hold the take-off back for any time.
          .disarm_before_flight = duration_of(scenario.duration_s)};
}

}  // namespace

PilotedCraft::PilotedCraft(const Scenario& scenario, SimulatedCraft& craft)
    : scenario_(scenario),
      craft_(craft),
      index_(craft.config().id - 1),
      link_(open_byte_link("udpin:127.0.0.1:0")),
      autopilot_(autopilot_settings_of(scenario)) {}

std::optional<ImuSample> PilotedCraft::step(const Surroundings& surroundings) {
  if (craft_.every(kTruthPeriod)) craft_.record(surroundings.world, craft_.config().T_world_start, 0);
  const bool powered = craft_.powered();
  const RateCommand command = powered && !craft_.battery_flat() ? autopilot_.command() : RateCommand{};
  std::optional<ImuSample> sample = craft_.step(command, surroundings, powered);
  if (powered) run_autopilot(sample);
  power_down_when_done(craft_.now());
  return sample;
}

bool PilotedCraft::link_is_cut() const {
  return fault_acts(scenario_.processes, ProcessFault::Kind::kAutopilotLink, craft_.now(), index_);
}

void PilotedCraft::listen() {
  const Time now = craft_.now();
  const std::vector<std::uint8_t> bytes = link_->read();
  if (bytes.empty() || link_is_cut()) return;
  autopilot_.receive(now, bytes);
  if (autopilot_.mode() != FlightMode::kOffboard) return;
  streaming_ = now - last_flown_by_computer_ <= kLateSetpoint;
  last_flown_by_computer_ = now;
}

bool PilotedCraft::awaits_computer(Time free_now) {
  const auto is_late = [&] {
    return streaming_ && craft_.now() - last_flown_by_computer_ >= kLateSetpoint && craft_.powered() &&
           autopilot_.armed() && autopilot_.mode() == FlightMode::kOffboard && !link_is_cut();
  };
  if (is_late()) listen();
  if (!is_late()) {
    waiting_since_.reset();
    return false;
  }
  if (!waiting_since_) waiting_since_ = free_now;
  streaming_ = free_now - *waiting_since_ < kLongestWaitForSetpoint;
  return streaming_;
}

void PilotedCraft::run_autopilot(const std::optional<ImuSample>& sample) {
  const Time now = craft_.now();
  listen();
  act_as_pilot(now);

  const VehicleState& truth = craft_.state();
  if (sample && sample->acceleration.allFinite()) {
    senses_.imu = *sample;
  } else {
    // The fault is on the way to the computer: the autopilot still knows its attitude.
    senses_.imu.attitude = truth.orientation;
  }
  senses_.velocity = senses_.imu.attitude * (truth.orientation.conjugate() * truth.velocity);
  senses_.on_ground = !craft_.airborne();
  senses_.battery_s = craft_.read_battery().value_or(BatteryReading{now, NAN}).remaining_s;
  autopilot_.step(now, senses_);
  if (const std::vector<std::uint8_t> bytes = autopilot_.take_output(); !link_is_cut()) link_->write(bytes);
}

void PilotedCraft::act_as_pilot(Time now) {
  if (craft_.flight().flight_s == 0) {
    if (craft_.approved()) autopilot_.pilot_launches(now);
    if (craft_.withdrawn()) autopilot_.pilot_sets_switch(false);
  } else if (now - last_flown_by_computer_ > kPilotPatience) {
    if (autopilot_.mode() != FlightMode::kLand && craft_.airborne()) autopilot_.pilot_selects(FlightMode::kLand);
  } else if (fault_acts(scenario_.processes, ProcessFault::Kind::kPilotTakesOver, now, index_) &&
             !std::exchange(pilot_has_it_, true)) {
    autopilot_.pilot_selects(FlightMode::kAltitude);
  }
}

void PilotedCraft::power_down_when_done(Time now) {
  const bool has_flown = craft_.flight().flight_s > 0;
  if (craft_.airborne() || (has_flown && autopilot_.armed())) last_armed_ = now;
  if (has_flown && now - last_armed_ > kPoweredAfterDisarming) craft_.switch_off();
  if (!has_flown && craft_.withdrawn()) craft_.stand_down();
}

}  // namespace myotis
