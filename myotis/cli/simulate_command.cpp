#include "myotis/cli/simulate_command.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "myotis/report/run_folder.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission.h"
#include "myotis/cli/terminal.h"
#include "myotis/io/run_claim.h"
#include "myotis/io/stop_signals.h"

namespace myotis {
namespace {

struct SimulateArguments {
  std::string scenario;
  std::string out;
  std::vector<std::string> overrides;
  bool record = false;
 bool force = false;
  MissionOptions options;
};

std::string progress_text(const MissionProgress& progress, const Scenario& scenario) {
  return fmt::format("{:4.0f} of {:.0f} s: {} flying, {} down ({} crashed), {:.0f} m flown, score {} of {}",
                  seconds(progress.time), scenario.duration_s, progress.airborne, progress.down, progress.crashed, progress.distance_m,
                  progress.score, scenario.artifacts.size());
}

void print_result(const RunRecord& run, const std::filesystem::path& folder) {
 if (run.interrupted) say("Interrupted; the run so far is kept\n");
  for (const RunRecord::Flight& flight : run.flights) {
    std::string outcome = flight.flight_s > 0 ? "landed" : "did not take off";
    if (flight.outcome == RunRecord::Outcome::kFlying) outcome = "still flying";
    if (flight.outcome == RunRecord::Outcome::kCrashed) outcome = "crashed into " + flight.crash_cause;
    say("{}: {:.0f} m in {:.0f} s, {}\n", flight.name, flight.distance_m, flight.flight_s,
                             outcome);
  }
  say("Score: {} of {} artifacts, from {} reports, in {:.0f} s\nReport: {}\n",
                           std::ranges::count_if(run.artifacts, &RunRecord::Artifact::scored), run.artifacts.size(),
                           run.reports.size(), run.simulated_s, (folder / "report.html").string());
}

void simulate(const SimulateArguments& arguments, bool demo) {
  const Scenario scenario =
      demo ? load_demo_scenario(arguments.overrides) : load_scenario(arguments.scenario, arguments.overrides);
  Scene scene = build_scene(scenario);
  claim_run_folder(arguments.out, arguments.force);
  const StopSignals signals;
  MissionOptions options = arguments.options;
  if (arguments.record) options.recording_folder = arguments.out;
  options.stop = [&] { return signals.received(); };
  const RunRecord run = [&] {
    const ProgressLine line;
    options.on_progress = [&](const MissionProgress& progress) { line.show(progress_text(progress, scenario)); };
    return fly_mission(scenario, std::move(scene), options);
  }();
  write_run_folder(run, arguments.out);
  print_result(run, arguments.out);
  if (run.interrupted) signals.pass_on();
}

}  // namespace

void add_simulate_command(CLI::App& app) {
  const auto arguments = std::make_shared<SimulateArguments>();
  CLI::App& command = *app.add_subcommand("simulate", "Fly a mission in the simulator");
  command.add_option("scenario", arguments->scenario, "A scenario file; without one, the built-in demo");
  command.add_option("--out", arguments->out, "The run's folder")->type_name("DIR")->required();
  command.add_flag("--force", arguments->force, "Replace the run that DIR holds");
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
  command.footer("Examples:\n"
"  myotis simulate --out runs/demo\n"
"  myotis simulate mine.yaml --out runs/mine --seed 2 --set detector=modelled");
command.callback([arguments, &command] { simulate(*arguments, command.count("scenario") == 0); });
}

}  // namespace myotis
