#include <fmt/format.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <thread>

#include "myotis/cli/commands.h"
#include "myotis/cli/common_options.h"
#include "myotis/cli/served_mission.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/input_guard.h"
#include "myotis/io/run_claim.h"
#include "myotis/io/stop_signals.h"
#include "myotis/processes/process_mission.h"
#include "myotis/report/run_figures.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission_folder.h"
#include "myotis/sim/world/world_warnings.h"

namespace myotis {
namespace {

struct SimulateArguments {
  std::string scenario;
  std::string out;
  std::vector<std::string> overrides;
  bool record = false;
  bool force = false;
  bool processes = false;
  std::optional<std::string> serve;
  bool await_approval = false;
  bool stay = false;
  MissionOptions options;
};

std::string progress_text(const MissionProgress& progress, const Scenario& scenario) {
  return fmt::format("{:4.0f} of {:.0f} s: {} flying, {} down ({} crashed), {:.0f} m flown, score {} of {}",
                     seconds(progress.time), scenario.duration_s, progress.airborne, progress.down, progress.crashed,
                     progress.distance_m, progress.score, scenario.artifacts.size());
}

void print_result(const RunRecord& run, const std::filesystem::path& folder) {
  if (run.interrupted) say("Interrupted; the run so far is kept\n");
  for (const RunRecord::Flight& flight : run.flights) {
    std::string outcome = flight.flight_s > 0 ? "landed" : "did not take off";
    if (flight.outcome == RunRecord::Outcome::kFlying) outcome = "still flying";
    if (flight.outcome == RunRecord::Outcome::kCrashed) outcome = "crashed into " + flight.crash_cause;
    say("{}: {:.0f} m in {:.0f} s, {}\n", flight.name, flight.distance_m, flight.flight_s, outcome);
  }
  if (!run.site.is_local()) {
    say("map.bt counts from [{:.0f}], as OctoMap cannot hold the site's coordinates\n",
        fmt::join(run.site.origin, ", "));
  }
  say("Score: {} of {} artifacts, from {} reports, in {:.0f} s\nReport: {}\n", score_of(run), run.artifacts.size(),
      run.reports.size(), run.simulated_s, (folder / "report.html").string());
  say("Briefing: {}\n", (folder / "briefing/briefing.html").string());
}

void stay_for_a_look(const StopSignals& signals) {
  say("The console stays up until Ctrl-C\n");
  std::fflush(stdout);
  while (!signals.received()) std::this_thread::sleep_for(std::chrono::milliseconds(100));
}

ProcessOptions process_options(const SimulateArguments& arguments) {
  ProcessOptions options{std::filesystem::read_symlink("/proc/self/exe"), arguments.out};
  if (!arguments.serve) return options;
  options.console = *arguments.serve;
  options.on_console = [](const std::string& invitation) { std::cout << invitation << std::flush; };
  return options;
}

/// The demo lasts as long as its flights. One that waits for a person leaves them time to read.
std::vector<std::string> demo_overrides(const SimulateArguments& arguments) {
  std::vector<std::string> overrides = arguments.overrides;
  if (arguments.await_approval) overrides.insert(overrides.begin(), "duration_s=7200");
  return overrides;
}

void simulate(const SimulateArguments& arguments, bool demo) {
  const InputGuard inputs;
  Scenario scenario =
      demo ? load_demo_scenario(demo_overrides(arguments)) : load_scenario(arguments.scenario, arguments.overrides);
  if (arguments.await_approval) leave_launches_to_operator(scenario);
  Scene scene = build_scene(scenario);
  const ConsoleAddress address =
      arguments.serve ? ConsoleAddress::parse(*arguments.serve, "--serve") : ConsoleAddress();
  // A port that is taken must not cost the folder its earlier run.
  if (arguments.serve) HttpListener::try_address(address.socket);
  const FileLock claim = claim_run_folder(arguments.out, arguments.force, scenario.uav_names());
  for (const std::string& warning : world_warnings(scenario, scene)) print_warning(warning);
  const StopSignals signals;
  MissionOptions options = arguments.options;
  if (arguments.record) options.recording_folder = arguments.out;
  options.stop = [&] { return signals.received(); };
  std::optional<ServedMission> served;
  if (arguments.serve && !arguments.processes) {
    options.attendant = &served.emplace(scenario, scene, arguments.out, address, options.stop);
    std::cout << served->console().invitation() << std::flush;
  }
  std::optional<UnattendedBase> unattended;
  if (!served && !arguments.processes) options.attendant = &unattended.emplace(station_config_of(scenario, scene));
  if (arguments.await_approval) say("The UAVs wait for you to approve their launches\n");
  std::optional<ProcessMission> processes;
  const RunRecord run = [&] {
    const ProgressLine line;
    options.on_progress = [&](const MissionProgress& progress) { line.show(progress_text(progress, scenario)); };
    if (!arguments.processes) return fly_mission(scenario, std::move(scene), options);
    return processes.emplace(scenario, std::move(scene), options, process_options(arguments)).fly();
  }();
  write_mission_folder(run, unattended ? &*unattended : nullptr, arguments.out);
  if (processes && processes->paused() > std::chrono::milliseconds(100)) {
    print_warning(
        fmt::format("the machine did not keep up with real time, so the clock stood still for {:.1f} s in all",
                    seconds(processes->paused())));
  }
  print_result(run, arguments.out);
  if (arguments.serve && !run.interrupted && (arguments.stay || isatty(STDOUT_FILENO) != 0)) stay_for_a_look(signals);
  // This closes the database, which a death by the signal would not.
  served.reset();
  processes.reset();
  if (run.interrupted) signals.pass_on();
}

}  // namespace

void add_simulate_command(CLI::App& app) {
  const auto arguments = std::make_shared<SimulateArguments>();
  CLI::App& command = *app.add_subcommand("simulate", "Fly a mission in the simulator");
  command.add_option("scenario", arguments->scenario, "A scenario file; without one, the built-in demo");
  command.add_option("--out", arguments->out, "The run's folder")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the run that DIR holds");
  add_seed_option(command, arguments->options.seed, "Seeds all noise");
  command
      .add_option("--threads", arguments->options.threads,
                  "At most this many (default: one a core); no effect on the outcome")
      ->check(CLI::Range(1, 4096).description(""));
  command.add_flag("--record", arguments->record, "Write each UAV's sensors, poses and map to DIR/NAME/recording.mcap");
  add_set_option(command, arguments->overrides, "Override a scenario key, as in uavs.0.launch_s=10");
  command.add_flag("--processes", arguments->processes,
                   "Fly in real time, with each UAV and the base as its own process on real links");
  CLI::Option* serve =
      command.add_option("--serve", arguments->serve, "Serve the operator's console, and fly in real time")
          ->type_name("HOST:PORT");
  command
      .add_flag("--await-approval", arguments->await_approval,
                "Launch no UAV until the operator approves it, whatever its launch_s")
      ->needs(serve);
  command.add_flag("--stay", arguments->stay, "Keep serving after the mission, until Ctrl-C (default on a terminal)")
      ->needs(serve);
  command.footer(
      "Examples:\n"
      "  myotis simulate --out runs/demo\n"
      "  myotis simulate --out runs/live --serve 127.0.0.1:8080\n"
      "  myotis simulate mine.yaml --out runs/real --processes\n"
      "  myotis simulate mine.yaml --out runs/mine --seed 2 --set detector=modelled");
  command.callback([arguments, &command] { simulate(*arguments, command.count("scenario") == 0); });
}

}  // namespace myotis
