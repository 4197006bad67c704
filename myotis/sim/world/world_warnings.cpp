#include "myotis/sim/world/world_warnings.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/sim/radio/link_losses.h"
#include "myotis/sim/world/enclosure.h"
#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/mesh_survey.h"

namespace myotis {
namespace {

/// Directly, or through relays.
bool a_start_hears_the_base(const Scenario& scenario, const Scene& scene) {
  const auto in_plain_reach = [&](const Vec3& start) {
    constexpr double kNearM = 10;
    return (start - scene.antennas[0]).norm() < kNearM && scene.world.in_sight(start, scene.antennas[0]);
  };
  if (std::ranges::any_of(scene.starts, [&](const Pose& start) { return in_plain_reach(start.translation()); }))
    return true;
  std::vector<std::optional<Vec3>> antennas(scene.antennas.begin(), scene.antennas.end());
  for (const Pose& start : scene.starts) antennas.emplace_back(start.translation());
  LinkLosses losses(scene.world, scenario.radio, antennas.size());
  losses.update(antennas);
  std::vector<std::size_t> reached{0};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (std::size_t other = 0; other < antennas.size(); ++other) {
      if (std::ranges::count(reached, other) > 0 || losses.loss_db(reached[i], other) > scenario.radio.max_loss_db)
        continue;
      if (other >= scene.antennas.size()) return true;
      reached.push_back(other);
    }
  }
  return false;
}

std::optional<std::string> doubt_of_artifact(const Scenario& scenario, const World& world,
                                             const PlacedArtifact& artifact) {
  constexpr double kUnderItM = 0.05;
  const Vec3 centre = artifact.T_world_artifact * artifact.extent.center();
  const Vec3 foot = centre - artifact.extent.sizes().z() / 2 * Vec3::UnitZ();
  if (std::ranges::any_of(scenario.boxes, [&](const Box& box) { return box.contains(centre); }))
    return "lies inside one of world.boxes";
  // Its own solid is part of the world, so the floor is felt for beside it and beneath it.
  const double reach_m = world.bounds().sizes().z() + 1;
  const double beside_m = artifact.extent.sizes().head<2>().norm();
  bool has_floor = surface_under(world, foot - kUnderItM * Vec3::UnitZ(), reach_m).has_value();
  for (const Vec3& way : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 1, 0), Vec3(0, -1, 0)}) {
    has_floor = has_floor || surface_under(world, centre + beside_m * way, reach_m);
  }
  if (!has_floor) return "has no floor under it, so it lies in rock or outside the world";
  if (on_a_roof(scenario, world, foot, artifact.extent.sizes().z() + kUnderItM))
    return "lies outside the world, above the roof of a passage";
  return std::nullopt;
}

}  // namespace

std::vector<std::string> world_warnings(const Scenario& scenario, const Scene& scene) {
  std::vector<std::string> warnings = scenario.warnings;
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
  if (!a_start_hears_the_base(scenario, scene)) {
    warn(
        fmt::format("no start can hear the base at [{}], so it may learn of no artifact; move it into free air near "
                    "one, or add relays",
                    fmt::join(scenario.site.in_grid(scenario.base), ", ")));
  }
  for (std::size_t i = 0; i < scene.artifacts.size(); ++i) {
    const std::optional<std::string> doubt = doubt_of_artifact(scenario, scene.world, scene.artifacts[i]);
    if (!doubt) continue;
    const Scenario::Artifact& artifact = scenario.artifacts[i];
    warn(fmt::format("artifacts.{}, the {} at [{}], {}; move it into a passage", i, name_of(artifact.kind),
                     fmt::join(scenario.site.in_grid(artifact.position), ", "), *doubt));
  }
  return warnings;
}

}  // namespace myotis
