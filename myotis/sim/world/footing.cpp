#include "myotis/sim/world/footing.h"

#include <algorithm>

namespace myotis {

Pose Footing::rest_pose(double heading, const VehicleSettings& vehicle) const {
  const Vec3 forward = Vec3(-std::sin(heading), std::cos(heading), 0).cross(normal).normalized();
  Pose pose = Pose::Identity();
  pose.linear() << forward, normal.cross(forward), normal;
  pose.translation() = point + vehicle.rest_height_m * Vec3::UnitZ();
  return pose;
}

bool Footing::leaves_room(const World& world, const Vec3& position, const VehicleSettings& vehicle) const {
  const Eigen::Hyperplane<double, 3> belly(normal, point + 0.75 * vehicle.rest_height_m * normal);
  return world.clearance(position, vehicle.radius_m, belly) >= vehicle.radius_m;
}

std::optional<Footing> footing_under(const World& world, const Vec3& position, double reach_m,
                                     const VehicleSettings& vehicle) {
  const double offset_m = vehicle.rotor_offset_m;
  const std::optional<double> centre = surface_under(world, position, reach_m);
  // Feet are probed from just above the floor, so that what hangs beside the way down is not taken for it.
  const double from_z = centre ? std::min(position.z(), *centre + vehicle.radius_m) : position.z();
  const double foot_reach_m = centre ? 2 * vehicle.radius_m : reach_m;
  std::array<std::optional<double>, 4> feet;
  double sum_z = 0;
  int found = 0;
  for (int i = 0; i < 4; ++i) {
    const Vec3 above(position.x() + (i % 2 == 0 ? -offset_m : offset_m), position.y() + (i < 2 ? -offset_m : offset_m),
                     from_z);
    feet[i] = surface_under(world, above, foot_reach_m);
    sum_z += feet[i].value_or(0);
    found += feet[i].has_value();
  }
  if (found < 3) return std::nullopt;
  const double floor_z = centre.value_or(sum_z / found);
  const auto z = [&](int foot) { return feet[foot].value_or(floor_z); };
  return Footing{{position.x(), position.y(), floor_z},
                 Vec3(z(0) + z(2) - z(1) - z(3), z(0) + z(1) - z(2) - z(3), 4 * offset_m).normalized()};
}

std::optional<double> surface_under(const World& world, const Vec3& position, double reach_m) {
  // Round coordinates often lie on the very edge between two triangles, where a ray can slip through.
  const Vec3 off_edges(0.0007, 0.0003, 0);
  const std::optional<double> depth_m = world.cast(position + off_edges, -Vec3::UnitZ(), reach_m);
  if (!depth_m) return std::nullopt;
  return position.z() - *depth_m;
}

}  // namespace myotis
