#include "myotis/onboard/fly.h"

#include <fmt/chrono.h>
#include <unistd.h>

#include <thread>

#include "myotis/core/errors.h"
#include "myotis/onboard/navigation_loop.h"
#include "myotis/onboard/preflight.h"
#include "myotis/onboard/threaded_flight.h"

namespace myotis {
namespace {

/// Discovery and the autopilot's time sync take some seconds.
constexpr int kChecksBeforeComplaint = 4;
constexpr int kChecksBetweenComplaints = 20;

/// FOLDER/20260504T093000Z. Throws InputError unless it can be written to.
std::filesystem::path make_mission_folder(const FlyConfig& config) {
  const std::time_t start = std::chrono::system_clock::to_time_t(config.radio.mission_start);
  std::filesystem::path folder = config.folder / fmt::format("{:%Y%m%dT%H%M%S}Z", fmt::gmtime(start));
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (!error) return folder;
  throw InputError(
      fmt::format("{}: folder: cannot write to {} ({}); give another", config.file, folder.string(), error.message()));
}

std::filesystem::path folder_of_this_start(const std::filesystem::path& mission_folder) {
  int count = 1;
  while (std::filesystem::exists(mission_folder / std::to_string(count))) ++count;
  return mission_folder / std::to_string(count);
}

TeamRadio open_radio(const FlyConfig& config) {
  try {
    return {config.uav.id, config.radio};
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("{}: radio.listen: {}; give an address of this computer, and stop any other "
                    "'myotis fly'",
                    config.file, error.what()));
  }
}

/// Nothing if it was stopped first.
std::optional<UavConfig> await_sound_vehicle(const FlyConfig& config, const MissionWallClock& clock,
                                             VehicleLinks& links, const FlyOptions& options) {
  options.tell({clock.now(), "checking the sensors and the autopilot"});
  for (int checks = 1; !options.stop(); ++checks) {
    PreflightResult result = check_before_flight(config, clock, links);
    const Time now = clock.now();
    if (now < Time()) result.problems.push_back(fmt::format("mission_start: {:.0f} s to go; wait", -seconds(now)));
    if (result.problems.empty()) {
      options.tell({now, "the pre-flight check has passed"});
      return std::move(result.uav);
    }
    if (checks % kChecksBetweenComplaints != kChecksBeforeComplaint) continue;
    for (const std::string& problem : result.problems) options.tell({now, "not ready: " + problem, true});
  }
  return std::nullopt;
}

/// Its map and its pose are gone, so it cannot fly. What it found must still get home.
void relay_after_restart(const FlyConfig& config, const MissionWallClock& clock, TeamRadio& radio,
                         const SavedState& saved, const FlyOptions& options) {
  options.tell({clock.now(), "this UAV has already flown in this mission, so it only runs its radio", true});
  NetworkNode network(config.uav.id);
  restore_network(network, saved, clock.now());
  network.publish(UavStatus{
      .time = clock.now(), .state = MissionState::kFinished, .position = saved.position, .faults = kLocalizationFault});
  for (; !options.stop(); std::this_thread::sleep_for(kRadioPeriod)) {
    const Time now = clock.now();
    for (const Packet& packet : radio.receive(now)) network.on_packet(now, packet);
    for (const Command& command : network.take_commands()) network.acknowledge(command, {false, "it was restarted"});
    radio.send_from(now, network);
    for (const std::string& warning : radio.take_warnings()) options.tell({now, "radio: " + warning, true});
  }
}

}  // namespace

std::vector<std::string> check_vehicle(const FlyConfig& config, const FlyOptions& options) {
  const MissionWallClock clock(config.radio.mission_start);
  const bool has_flown = read_saved_state(make_mission_folder(config) / "state").has_flown;
  const TeamRadio radio = open_radio(config);
  VehicleLinks links(config);
  std::vector<std::string> problems = check_before_flight(config, clock, links).problems;
  for (int checks = 1; checks <= kChecksBeforeComplaint && !problems.empty() && !options.stop(); ++checks) {
    problems = check_before_flight(config, clock, links).problems;
  }
  if (has_flown) problems.emplace_back("mission_start: this UAV has already flown in that mission; start a new one");
  return problems;
}

void fly_vehicle(const FlyConfig& config, const FlyOptions& options) {
  const MissionWallClock clock(config.radio.mission_start);
  const std::filesystem::path mission_folder = make_mission_folder(config);
  const std::filesystem::path state_file = mission_folder / "state";
  const SavedState saved = read_saved_state(state_file);
  TeamRadio radio = open_radio(config);
  if (saved.has_flown) return relay_after_restart(config, clock, radio, saved, options);

  VehicleLinks links(config);
  const std::optional<UavConfig> uav = await_sound_vehicle(config, clock, links, options);
  if (!uav) return;
  fly_on_threads({config, clock, links, radio, *uav, saved, state_file, folder_of_this_start(mission_folder)}, options);
}

}  // namespace myotis
