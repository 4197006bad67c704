#include "myotis/cli/served_mission.h"

#include "myotis/scenario/solid_mesh.h"
#include "myotis/sim/mission/arena.h"
#include "myotis/sim/mission/mission_folder.h"

namespace myotis {
namespace {

WorldSketch sketch_of(const Scenario& scenario) {
  Mesh solids = scenario.mesh;
  for (const Box& box : scenario.boxes) append_placed(solids, mesh_of_box(box), Pose::Identity());
  return sketch_world(solids);
}

GroundTruth truth_in(const Arena& arena, Time now) {
  GroundTruth truth{now};
  for (const SimulatedCraft& craft : arena.crafts) {
    truth.uavs.push_back({craft.launch().name, craft.state().pose(), craft.crashed()});
  }
  for (const RunRecord::Artifact& artifact : arena.referee.artifacts()) {
    truth.artifacts.push_back({artifact.kind, artifact.position});
  }
  return truth;
}

}  // namespace

void leave_launches_to_operator(Scenario& scenario) {
  scenario.uav_config.settings.mission.await_base_approval = true;
  for (Scenario::Launch& uav : scenario.uavs) {
    uav.launch_s = 0;
    uav.withdraw_s.reset();
  }
}

ServedMission::ServedMission(const Scenario& scenario, const Scene& scene, const std::filesystem::path& folder,
                             const ConsoleAddress& address, std::function<bool()> stop)
    : stop_(std::move(stop)),
      store_(folder / "base.sqlite", "simulation"),
      station_(station_config_of(scenario, scene), store_, Time{}),
      simulation_(sketch_of(scenario)),
      console_(station_, &simulation_, address, make_console_token()) {}

BaseStation& ServedMission::base() {
  BaseStation* base = nullptr;
  station_.change([&](StationState& state) { base = &state.base; });
  return *base;
}

bool ServedMission::lend_base(Time now, const Arena& arena, const std::function<bool()>& use) {
  simulation_.wait_until(now, stop_);
  simulation_.set_truth(truth_in(arena, now));
  bool over = false;
  station_.change([&](StationState& state) {
    state.now = now;
    state.frozen = over = use();
  });
  return over;
}

}  // namespace myotis
