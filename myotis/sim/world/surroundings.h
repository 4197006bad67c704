#pragma once

#include <span>
#include <vector>

#include "myotis/sim/world/hazards.h"
#include "myotis/sim/world/scene.h"

namespace myotis {

/// A solid that moves: another UAV, or a ground robot.
struct MovingBox {
  Time time;
  Box box;
  Vec3 velocity = Vec3::Zero();

  /// Good for a fraction of a second.
  Box at(Time when) const { return box.translated(seconds(when - time) * velocity); }
};

/// All that one UAV can sense or touch during one epoch, in which none of it changes.
struct Surroundings {
  const World& world;
  std::span<const PlacedArtifact> artifacts;
  const Hazards& hazards;
  std::vector<MovingBox> movers;
};

/// The part of a ray that lies within a box, as distances along it. Empty unless enter_m < leave_m.
struct BoxCrossing {
  float enter_m = 0;
  float leave_m = 0;
  /// Of the face through which it enters.
  int axis = 0;

  BoxCrossing(const Box& box, const Vec3f& origin, const Vec3f& direction, float reach_m) : leave_m(reach_m) {
    for (int i = 0; i < 3; ++i) {
      const float per_metre = 1 / direction[i];
      const float to_min = (static_cast<float>(box.min()[i]) - origin[i]) * per_metre;
      const float to_max = (static_cast<float>(box.max()[i]) - origin[i]) * per_metre;
      if (std::min(to_min, to_max) > enter_m) axis = i;
      enter_m = std::max(enter_m, std::min(to_min, to_max));
      leave_m = std::min(leave_m, std::max(to_min, to_max));
    }
  }

  float length_m() const { return std::max(leave_m - enter_m, 0.0F); }
};

}  // namespace myotis
