#include "myotis/sim/world/scene.h"

#include <fmt/format.h>

#include <algorithm>

#include "myotis/core/errors.h"
#include "myotis/scenario/solid_mesh.h"
#include "myotis/sim/world/enclosure.h"
#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/mesh_survey.h"

namespace myotis {
namespace {

/// Things are set down from this far above their position, which may thus lie a little within a rough floor.
constexpr double kSetDownFromM = 0.12;
constexpr double kArtifactDropM = 0.6;
constexpr double kAntennaHeightM = 0.15;

std::optional<double> surface_at(const World& world, const Vec3& position, double drop_m) {
  return surface_under(world, position + kSetDownFromM * Vec3::UnitZ(), drop_m);
}

void set_down_artifacts(const Scenario& scenario, Scene& scene) {
  Mesh all;
  for (const Scenario::Artifact& artifact : scenario.artifacts) {
    const Vec3 half = size_of(artifact.kind) / 2;
    const Mesh shape = artifact.mesh.triangles.empty() ? mesh_of_box({-half, half}) : artifact.mesh;
    const Box extent = bounding_box(shape);
    Vec3 origin = artifact.position;
    origin.z() = surface_at(scene.world, origin, kArtifactDropM).value_or(origin.z()) - extent.min().z();
    scene.artifacts.push_back({artifact.kind, level_pose(origin, radians(artifact.heading_deg)), extent});
    append_placed(all, shape, scene.artifacts.back().T_world_artifact);
  }
  scene.world.add_stand_ins(all);
}

Vec3 antenna_at(const World& world, Vec3 position) {
  if (const auto floor_z = surface_at(world, position, kSetDownFromM + kAntennaHeightM))
    position.z() = *floor_z + kAntennaHeightM;
  return position;
}

Pose stand_at_start(const Scenario& scenario, const Scenario::Launch& uav, const Scene& scene) {
  const auto refuse = [&](std::string_view cause_and_cure) {
    throw InputError(fmt::format("{}: [{}] {}", uav.start_where, fmt::join(uav.start, ", "), cause_and_cure));
  };
  const World& world = scene.world;
  const Vec3 from = uav.start + kSetDownFromM * Vec3::UnitZ();
  if (std::ranges::any_of(scenario.boxes, [&](const Box& box) { return box.contains(from); })) {
    refuse("is inside rock, in one of world.boxes; move it into free air above a floor");
  }
  const std::optional<Footing> footing =
      footing_under(world, from, from.z() - world.bounds().min().z() + 1, scenario.vehicle);
  if (!footing) {
    refuse(
        fmt::format("has no floor under it, so it is inside rock or outside the world, which spans [{:.1f}] to "
                    "[{:.1f}]; move it into free air above a floor, or correct world.scale and world.up",
                    fmt::join(world.bounds().min(), ", "), fmt::join(world.bounds().max(), ", ")));
  }
  if (on_a_roof(scenario, world, footing->point)) {
    refuse("is inside rock, above the roof of a passage; move it into the passage, or onto one of world.boxes");
  }
  Pose pose = footing->rest_pose(radians(uav.heading_deg), scenario.vehicle);
  if (footing->slope() >= kMaxStandingSlope) {
    refuse(fmt::format("is above a slope of {:.0f}°; move it above a floor of under 20°", degrees(footing->slope())));
  }
  if (!footing->leaves_room(world, pose.translation(), scenario.vehicle)) {
    refuse(fmt::format("puts the UAV inside rock or an artifact; keep it {} m from all but the floor",
                       scenario.vehicle.radius_m));
  }
  for (std::size_t i = 0; i < scene.starts.size(); ++i) {
    if ((scene.starts[i].translation() - pose.translation()).norm() >= 2 * scenario.vehicle.radius_m) continue;
    refuse(
        fmt::format("touches {}; keep starts over {} m apart", scenario.uavs[i].name, 2 * scenario.vehicle.radius_m));
  }
  if (const std::optional<Vec3> pocket = sealed_pocket_around(scenario, world, footing->point)) {
    refuse(fmt::format("is sealed inside rock, in a pillar or a pocket of about {:.0f} m; move it into a passage",
                       fmt::join(*pocket, " × ")));
  }
  const std::optional<Box>& bounds = scenario.uav_config.bounds;
  if (bounds && !bounds->contains(uav.start)) refuse("is outside the bounds; move it, or widen them");
  return pose;
}

/// Where a start fails, the mesh's unit or axes may be the real cause.
void stand_at_starts(const Scenario& scenario, Scene& scene) {
  const MeshSurvey survey(scenario.mesh, scene.world);
  if (survey.is_far_too_large()) throw InputError(fmt::format("{}: {}", scenario.title, *survey.doubt_of_unit()));
  try {
    for (const Scenario::Launch& uav : scenario.uavs) scene.starts.push_back(stand_at_start(scenario, uav, scene));
  } catch (const InputError& error) {
    std::string message = error.what();
    for (const std::optional<std::string>& doubt : {survey.doubt_of_unit(), survey.doubt_of_up_axis(true)}) {
      if (doubt) message += ". Note that " + *doubt;
    }
    throw InputError(message);
  }
}

}  // namespace

Scene build_scene(const Scenario& scenario) {
  Scene scene;
  Mesh rock = scenario.mesh;
  for (const Box& box : scenario.boxes) append_placed(rock, mesh_of_box(box), Pose::Identity());
  scene.world.add(rock);
  set_down_artifacts(scenario, scene);
  stand_at_starts(scenario, scene);
  scene.antennas.push_back(antenna_at(scene.world, scenario.base));
  for (const Scenario::Breadcrumb& relay : scenario.relays)
    scene.antennas.push_back(antenna_at(scene.world, relay.position));
  return scene;
}

}  // namespace myotis
