#include "myotis/sim/camera/clutter.h"

#include <cmath>

namespace myotis {
namespace {

/// Each floor has one thing in each square of this side.
constexpr double kClutterSpacingM = 4;
constexpr int kClutterColumnsInSight = 5;

/// Whether a floor at `point` is level enough, and open enough, to put something on.
bool holds_clutter(const World& world, const Vec3& point) {
  constexpr double kProbeM = 0.25;
  constexpr double kUnevenM = 0.08;
  const Vec3 above = point + Vec3(0, 0, kProbeM);
  for (const Vec3& side : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 1, 0), Vec3(0, -1, 0)}) {
    const std::optional<double> drop_m = world.cast(above + kProbeM * side, -Vec3::UnitZ(), kProbeM + kUnevenM);
    if (!drop_m || *drop_m < kProbeM - kUnevenM || !world.in_sight(above, above + 2 * kProbeM * side)) return false;
  }
  return true;
}

}  // namespace

std::vector<const Prop*> Clutter::seen_from(const Vec3& eye, const World& world) {
  std::vector<const Prop*> seen;
  const Eigen::Vector2i middle = (eye.head<2>() / kClutterSpacingM).array().floor().cast<int>();
  for (int dx = -kClutterColumnsInSight; dx <= kClutterColumnsInSight; ++dx) {
    for (int dy = -kClutterColumnsInSight; dy <= kClutterColumnsInSight; ++dy) {
      const auto [column, is_new] = columns_.try_emplace({middle.x() + dx, middle.y() + dy});
      if (is_new) column->second = scatter_in(column->first, world);
      for (const Prop& prop : column->second) {
        if (world.in_sight(eye, prop.centre() + Vec3(0, 0, prop.extent.max().z() / 2))) seen.push_back(&prop);
      }
    }
  }
  return seen;
}

std::vector<Prop> Clutter::scatter_in(const Column& column, const World& world) const {
  constexpr double kBelowSurfaceM = 0.3;
  Random random(Random(seed_, column.first).bits(), column.second);
  Vec3 point{kClutterSpacingM * (column.first + random.uniform()),
             kClutterSpacingM * (column.second + random.uniform()), world.bounds().max().z() + 1};
  std::vector<Prop> props;
  while (const std::optional<double> drop_m = world.cast(point, -Vec3::UnitZ(), INFINITY)) {
    point.z() -= *drop_m;
    const Pose T_world_shape = level_pose(point, random.uniform(-kPi, kPi));
    if (holds_clutter(world, point)) props.emplace_back(clutter_shape(random), T_world_shape);
    point.z() -= kBelowSurfaceM;
  }
  return props;
}

}  // namespace myotis
