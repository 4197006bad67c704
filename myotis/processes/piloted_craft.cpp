#include "myotis/processes/piloted_craft.h"

#include <fmt/format.h>

#include "myotis/io/output_file.h"
#include "myotis/io/text_file.h"
#include "myotis/processes/emulated_controller.h"
#include "myotis/processes/fault_times.h"
#include "myotis/processes/firmware/firmware_controller.h"

namespace myotis {
namespace {

using Fault = ProcessFault::Kind;

/// The pilot lands a UAV that its computer has not flown for so long.
constexpr Duration kPilotPatience = std::chrono::seconds(4);
constexpr Duration kLateSetpoint = std::chrono::milliseconds(50);
constexpr Duration kLongestWaitForComputer = std::chrono::seconds(1);
/// The sensors stay on until the computer has seen that it is down.
constexpr Duration kPoweredAfterDisarming = std::chrono::seconds(5);

std::unique_ptr<FlightController> make_autopilot(const Scenario& scenario, SimulatedCraft& craft,
                                                 const std::filesystem::path& folder) {
  if (scenario.processes.firmware.empty()) return std::make_unique<EmulatedController>(scenario, craft);
  return std::make_unique<FirmwareController>(scenario, craft, folder / "firmware");
}

}  // namespace

PilotedCraft::PilotedCraft(const Scenario& scenario, SimulatedCraft& craft, std::filesystem::path folder)
    : scenario_(scenario),
      craft_(craft),
      index_(craft.config().id - 1),
      folder_(std::move(folder)),
      link_(open_byte_link("udpin:127.0.0.1:0")),
      autopilot_(make_autopilot(scenario, craft, folder_)) {}

std::optional<ImuSample> PilotedCraft::step(const Surroundings& surroundings) {
  if (craft_.every(kTruthPeriod)) craft_.record(surroundings.world, craft_.config().T_world_start, 0);
  if (craft_.powered()) {
    listen();
    act_as_pilot(craft_.now());
  }
  std::optional<ImuSample> sample = autopilot_->step(surroundings);
  talk(sample && sample->acceleration.allFinite());
  watch();
  power_down_when_done(craft_.now());
  return sample;
}

void PilotedCraft::finish() {
  autopilot_.reset();
  write_whole_file(folder_ / "pilot.txt", notes_);
}

bool PilotedCraft::suffers(ProcessFault::Kind kind) const {
  return fault_acts(scenario_.processes, kind, craft_.now(), index_);
}

void PilotedCraft::listen() {
  const Time now = craft_.now();
  const std::vector<std::uint8_t> bytes = link_->read();
  if (bytes.empty() || suffers(Fault::kAutopilotLink)) return;
  autopilot_->receive(bytes);
  if (autopilot_->mode() != FlightMode::kOffboard) return;
  last_flown_by_computer_ = now;
}

void PilotedCraft::talk(bool imu_works) {
  std::vector<std::uint8_t> bytes = autopilot_->take_output();
  // A sensor's fault lies on the way to the computer: the autopilot itself still has the sensor.
  if (!imu_works) mavlink::extract_frames(bytes, {mavlink::HighresImu::kId});
  const std::optional<BatteryReading> battery = craft_.read_battery();
  if (!battery || std::isnan(battery->remaining_s)) mavlink::extract_frames(bytes, {mavlink::BatteryStatus::kId});
  if (!suffers(Fault::kAutopilotLink)) link_->write(bytes);
}

bool PilotedCraft::awaits_computer(Time free_now, Time readings_due) {
  const auto is_late = [&] {
    return craft_.now() >= std::min(last_flown_by_computer_ + kLateSetpoint, readings_due) && craft_.powered() &&
           autopilot_->armed() && autopilot_->mode() == FlightMode::kOffboard && !suffers(Fault::kAutopilotLink);
  };
  if (is_late()) listen();
  if (!is_late()) {
    waiting_since_.reset();
    return false;
  }
  if (!waiting_since_) waiting_since_ = free_now;
  return free_now - *waiting_since_ < kLongestWaitForComputer;
}

void PilotedCraft::act_as_pilot(Time now) {
  const bool in_range = !suffers(Fault::kRcLost);
  autopilot_->set_rc_in_range(in_range);
  if (!in_range) return;
  const bool left_to_the_pilot =
      now - last_flown_by_computer_ > kPilotPatience && autopilot_->mode() != FlightMode::kLand;
  if (craft_.flight().flight_s == 0) {
    if (craft_.approved()) autopilot_->pilot_launches();
    if (craft_.withdrawn()) autopilot_->pilot_sets_switch(false);
  } else if (suffers(Fault::kPilotSwitchesOff) && !std::exchange(switched_off_, true)) {
    note("the pilot turns the switch off");
    autopilot_->pilot_sets_switch(false);
  } else if (left_to_the_pilot && craft_.airborne()) {
    if (!std::exchange(landing_, true)) note("the pilot lands it");
    autopilot_->pilot_lands();
  } else if (suffers(Fault::kPilotTakesOver) && !landing_ && !std::exchange(took_over_, true)) {
    note("the pilot selects Altitude mode");
    autopilot_->pilot_takes_over();
  }
}

void PilotedCraft::watch() {
  constexpr std::array<std::string_view, 4> kModeNames{"Altitude mode", "Offboard mode", "Land mode", "another mode"};
  const Sight sight{autopilot_->mode(), autopilot_->armed(), craft_.airborne()};
  for (const std::string& message : autopilot_->take_messages()) note(fmt::format("it says: {}", trimmed(message)));
  if (sight.mode != seen_.mode) note(kModeNames[static_cast<int>(sight.mode)]);
  if (sight.armed != seen_.armed) note(sight.armed ? "armed" : "disarmed");
  if (sight.airborne != seen_.airborne) note(sight.airborne ? "lift-off" : craft_.crashed() ? "crash" : "touchdown");
  seen_ = sight;
}

void PilotedCraft::note(std::string_view text) {
  notes_ += fmt::format("{:8.3f} s  {}\n", seconds(craft_.now()), text);
}

void PilotedCraft::power_down_when_done(Time now) {
  const bool has_flown = craft_.flight().flight_s > 0;
  if (craft_.airborne() || (has_flown && autopilot_->armed())) last_armed_ = now;
  if (has_flown && now - last_armed_ > kPoweredAfterDisarming) craft_.switch_off();
  if (!has_flown && craft_.withdrawn()) craft_.stand_down();
}

}  // namespace myotis
