#include "myotis/sim/world/world_warnings.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/sim/world/enclosure.h"
#include "myotis/sim/world/mesh_survey.h"

namespace myotis {

std::vector<std::string> world_warnings(const Scenario& scenario, const Scene& scene) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::optional<std::string>& doubt) {
    if (doubt) warnings.push_back(fmt::format("{}: {}", scenario.title, *doubt));
  };
  const MeshSurvey survey(scenario.mesh, scene.world);
  warn(survey.doubt_of_unit());
  warn(survey.doubt_of_up_axis(false));
  const bool sky_above_start = std::ranges::any_of(
      scene.starts, [&](const Pose& start) { return open_sky_share(scene.world, start.translation()) > 0.25; });
  if (!scenario.uav_config.bounds && (sky_above_start || survey.lacks_roof())) {
    warn("the world is open to the sky, so UAVs may leave it; roof it with one of world.boxes, or give bounds");
  }
  return warnings;
}

}  // namespace myotis
