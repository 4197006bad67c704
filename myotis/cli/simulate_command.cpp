#include "myotis/cli/simulate_command.h"

#include <fmt/format.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "myotis/io/output_file.h"
#include "myotis/report/run_folder.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission.h"

namespace myotis {
namespace {

struct SimulateArguments {
  std::string scenario;
  std::string out;
  std::vector<std::string> overrides;
  bool record = false;
  MissionOptions options;
};

/// One line that is rewritten on a terminal, and a line a simulated minute in a log.
void print_progress(const MissionProgress& progress, const Scenario& scenario, bool terminal) {
  const long time_s = std::lround(seconds(progress.time));
  if (!terminal && time_s % 60 != 0) return;
  const std::string line =
      fmt::format("{:4} of {:.0f} s: {} flying, {} down ({} crashed), {:.0f} m flown, score {} of {}", time_s,
                  scenario.duration_s, progress.airborne, progress.down, progress.crashed, progress.distance_m,
                  progress.score, scenario.artifacts.size());
  std::cerr << (terminal ? "\r" + line + "\033[K" : line + "\n");
}

void print_result(const RunRecord& run, const std::filesystem::path& folder) {
  for (const RunRecord::Flight& flight : run.flights) {
    std::string outcome = flight.flight_s > 0 ? "landed" : "did not take off";
    if (flight.outcome == RunRecord::Outcome::kFlying) outcome = "still flying";
    if (flight.outcome == RunRecord::Outcome::kCrashed) outcome = "crashed into " + flight.crash_cause;
    std::cout << fmt::format("{}: {:.0f} m in {:.0f} s, {}\n", flight.name, flight.distance_m, flight.flight_s,
                             outcome);
  }
  std::cout << fmt::format("Score: {} of {} artifacts, from {} reports, in {:.0f} s\nReport: {}\n",
                           std::ranges::count_if(run.artifacts, &RunRecord::Artifact::scored), run.artifacts.size(),
                           run.reports.size(), run.simulated_s, (folder / "report.html").string());
}

void simulate(const SimulateArguments& arguments, bool demo) {
  const Scenario scenario =
      demo ? load_demo_scenario(arguments.overrides) : load_scenario(arguments.scenario, arguments.overrides);
  Scene scene = build_scene(scenario);
  make_run_folder(arguments.out);
  const bool terminal = isatty(STDERR_FILENO) != 0;
  MissionOptions options = arguments.options;
  if (arguments.record) options.recording_folder = arguments.out;
  options.on_progress = [&](const MissionProgress& progress) { print_progress(progress, scenario, terminal); };
  const RunRecord run = fly_mission(scenario, std::move(scene), options);
  if (terminal) std::cerr << "\r\033[K";
  write_run_folder(run, arguments.out);
  print_result(run, arguments.out);
}

}  // namespace

void add_simulate_command(CLI::App& app) {
  const auto arguments = std::make_shared<SimulateArguments>();
  CLI::App& command = *app.add_subcommand("simulate", "Fly a mission in the simulator");
  command.add_option("scenario", arguments->scenario, "A scenario file; without one, the built-in demo");
  command.add_option("--out", arguments->out, "The run's folder")->type_name("DIR")->required();
  command.add_option("--seed", arguments->options.seed, "Seeds all noise (default 1)")
      ->check(CLI::Range(0.0, 1e18).description(""));
  command
      .add_option("--threads", arguments->options.threads,
                  "At most this many (default: one a core); no effect on the outcome")
      ->check(CLI::Range(1, 4096).description(""));
  command.add_flag("--record", arguments->record, "Write each UAV's sensors, poses and map to DIR/NAME/recording.mcap");
  command.add_option("--set", arguments->overrides, "Override a scenario key, as in uavs.0.launch_s=10")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.callback([arguments, &command] { simulate(*arguments, command.count("scenario") == 0); });
}

}  // namespace myotis
