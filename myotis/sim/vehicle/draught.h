#pragma once

#include "myotis/core/random.h"
#include "myotis/sim/vehicle/quadrotor.h"
#include "myotis/sim/world/world.h"

namespace myotis {

/// The air around one UAV: a draught along the passage that it is in, gusts, and the lift near a floor or a roof.
class Draught {
 public:
  /// With one `world_seed`, the draught blows the same way for all UAVs. A speed of 0 leaves all of it out.
  Draught(double speed_mps, const VehicleSettings& vehicle, std::uint64_t world_seed, Random gusts);

  /// Call every kPhysicsStep.
  Air next(const Vec3& position, const World& world);

 private:
  Vec3 passage_axis(const Vec3& position, const World& world) const;
  double thrust_gain(const Vec3& position, const World& world) const;

  double speed_mps_;
  double half_height_m_;
  /// Of the two ways along a passage, the air takes the one nearer to this.
  Vec3 downwind_;
  Random random_;
  Vec3 surveyed_at_ = Vec3::Constant(INFINITY);
  Vec3 axis_ = Vec3::Zero();
  Vec3 flow_mps_ = Vec3::Zero();
  Vec3 gust_mps_ = Vec3::Zero();
};

}  // namespace myotis
