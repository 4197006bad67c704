#pragma once

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// Ties the LiDAR's map to the world, in which gravity points down and the start is where it was said to be. As the
/// calibration improves, so does that tie. Far from the start a small turn of the map is a long shift, so the world
/// turns about the LiDAR at once, and shifts only slowly.
class WorldFrame {
 public:
  explicit WorldFrame(const Pose& T_world_start) : T_world_start_(T_world_start) {}

  /// Gives T_world_map. `gravity` and the LiDAR's `position` are in the map's frame.
  Pose update(Time time, const Pose& T_map_start, const Vec3& gravity, const Vec3& position);
  /// As last given.
  const Pose& pose_of_map() const { return T_world_map_; }

 private:
  Pose T_world_start_;
  Pose T_world_map_ = Pose::Identity();
  Time time_ = Time::max();
};

}  // namespace myotis
