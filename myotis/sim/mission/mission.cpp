#include "myotis/sim/mission/mission.h"

#include "myotis/sim/mission/simulated_mission.h"

namespace myotis {

BaseConfig base_config_of(const Scenario& scenario) {
  return {time_at(scenario.duration_s),
          scenario.report_limit,
          scenario.uav_config.bounds,
          static_cast<int>(scenario.uavs.size()),
          scenario.base_settings,
          scenario.site,
          scenario.site_ties};
}

RunRecord fly_mission(const Scenario& scenario, Scene scene, const MissionOptions& options) {
  SimulatedMission mission(scenario, std::move(scene), options);
  while (mission.step()) {
  }
  return mission.finish();
}

}  // namespace myotis
