#include "myotis/sim/world/scene.h"

#include "myotis/scenario/solid_mesh.h"
#include "myotis/sim/world/footing.h"
#include "myotis/sim/world/starts.h"

namespace myotis {
namespace {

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

}  // namespace

Scene build_scene(const Scenario& scenario) {
  Scene scene;
  Mesh rock = scenario.mesh;
  for (const Box& box : scenario.boxes) append_placed(rock, mesh_of_box(box), Pose::Identity());
  scene.world.add(rock);
  set_down_artifacts(scenario, scene);
  scene.starts = stand_at_starts(scenario, scene.world);
  scene.antennas.push_back(antenna_at(scene.world, scenario.base));
  for (const Scenario::Breadcrumb& relay : scenario.relays)
    scene.antennas.push_back(antenna_at(scene.world, relay.position));
  return scene;
}

}  // namespace myotis
