#pragma once

#include <optional>

#include "myotis/scenario/hardware.h"
#include "myotis/sim/world/world.h"

namespace myotis {

inline constexpr double kMaxStandingSlope = radians(20);
/// Things are set down from this far above their position, which may thus lie a little within a rough floor.
inline constexpr double kSetDownFromM = 0.12;

/// The floor as a UAV's four feet feel it.
struct Footing {
  /// Beneath the UAV's centre.
  Vec3 point = Vec3::Zero();
  Vec3 normal = Vec3::UnitZ();

  double slope() const { return std::acos(std::min(normal.z(), 1.0)); }
  /// Of a UAV that stands here.
  Pose rest_pose(double heading, const VehicleSettings& vehicle) const;
  /// Whether a UAV at `position` is clear of all that rises above its legs.
  bool leaves_room(const World& world, const Vec3& position, const VehicleSettings& vehicle) const;
};

/// The floor within `reach_m` beneath `position`, if at least three feet find it.
std::optional<Footing> footing_under(const World& world, const Vec3& position, double reach_m,
                                     const VehicleSettings& vehicle);

/// The height of the first surface within `reach_m` beneath `position`.
std::optional<double> surface_under(const World& world, const Vec3& position, double reach_m);

}  // namespace myotis
