#include "myotis/sim/world/hazards.h"

#include <cmath>

#include "myotis/scenario/solid_mesh.h"

namespace myotis {

void Hazards::trigger(const Vec3& position, World& world) {
  std::erase_if(waiting_, [&](const ScenarioHazard& hazard) {
    if (hazard.trigger && !hazard.trigger->contains(position)) return false;
    if (hazard.kind == ScenarioHazard::Kind::kRockfall) world.add(mesh_of_box(hazard.extent));
    active_.push_back(hazard);
    return true;
  });
}

std::optional<std::string_view> Hazards::strikes(const Vec3& centre, double radius_m, Time time) const {
  for (const ScenarioHazard& hazard : active_) {
    if (hazard.kind == ScenarioHazard::Kind::kRockfall && hazard.extent.contains(centre)) return "a rockfall";
    if (hazard.kind == ScenarioHazard::Kind::kRobot && robot_box_at(hazard, time).exteriorDistance(centre) < radius_m) {
      return "a ground robot";
    }
  }
  return std::nullopt;
}

Box robot_box_at(const ScenarioHazard& robot, Time time) {
  const std::vector<Vec3>& path = robot.path;
  double length_m = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length_m += (path[i] - path[i - 1]).norm();
  double along_m = length_m > 0 ? std::abs(std::remainder(seconds(time) * robot.speed_mps, 2 * length_m)) : 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vec3 leg = path[i] - path[i - 1];
    if (along_m < leg.norm()) return robot.extent.translated(path[i - 1] + along_m * leg.normalized());
    along_m -= leg.norm();
  }
  return robot.extent.translated(path.back());
}

}  // namespace myotis
