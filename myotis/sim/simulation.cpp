#include "myotis/sim/simulation.h"

#include "myotis/io/input_guard.h"
#include "myotis/io/run_claim.h"
#include "myotis/report/run_figures.h"
#include "myotis/sim/mission/load_scenario.h"
#include "myotis/sim/mission/mission_folder.h"
#include "myotis/sim/world/world_warnings.h"

namespace myotis {

SimulationResult run_simulation(const SimulationRequest& request) {
  const InputGuard inputs;
  Scenario scenario = request.scenario.empty() ? load_demo_scenario(request.overrides)
                                               : load_scenario(request.scenario, request.overrides);
  scenario.uav_config.reward = request.reward;
  Scene scene = build_scene(scenario);
  if (request.on_warning) {
    for (const std::string& warning : world_warnings(scenario, scene)) request.on_warning(warning);
  }
  std::optional<FileLock> claim;
  if (!request.out.empty()) claim.emplace(claim_run_folder(request.out, request.force, scenario.uav_names()));
  UnattendedBase base(station_config_of(scenario, scene));
  const RunRecord run =
      fly_mission(scenario, std::move(scene), {.seed = request.seed, .threads = request.threads, .attendant = &base});
  if (!request.out.empty()) write_mission_folder(run, &base, request.out);

  SimulationResult result{score_of(run), static_cast<int>(run.artifacts.size()), run.simulated_s, run.explored};
  for (const RunRecord::Flight& flight : run.flights) {
    result.flights.push_back({flight.name, flight.outcome == RunRecord::Outcome::kLanded,
                              flight.outcome == RunRecord::Outcome::kCrashed, flight.flight_s, flight.distance_m,
                              flight.crash_cause});
  }
  return result;
}

}  // namespace myotis
