#include "myotis/sim/mission/mission_folder.h"

#include "myotis/briefing/briefing_folder.h"
#include "myotis/report/run_folder.h"
#include "myotis/store/base_store.h"

namespace myotis {

StationConfig station_config_of(const Scenario& scenario, const Scene& scene) {
  return {.title = scenario.title,
          .uav_names = scenario.uav_names(),
          .position = scene.antennas.front(),
          .relay_positions = {scene.antennas.begin() + 1, scene.antennas.end()},
          .base = base_config_of(scenario),
          .has_referee = true};
}

void UnattendedBase::save(Time now, const std::filesystem::path& file) {
  BaseStore store(file, "simulation");
  store.save_config(config_);
  OperatorLog nobody_watched;
  store.save(now, base_, nobody_watched);
}

void write_mission_folder(const RunRecord& run, UnattendedBase* base, const std::filesystem::path& folder) {
  if (base != nullptr) base->save(time_at(run.simulated_s), folder / "base.sqlite");
  // The briefing can be made again from the rest, so it comes last.
  write_run_folder(run, folder);
  write_briefing_folder(prepare_briefing(read_knowledge(folder)), folder / "briefing");
}

}  // namespace myotis
