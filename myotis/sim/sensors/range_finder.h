#pragma once

#include <vector>

#include "myotis/core/random.h"
#include "myotis/sim/world/surroundings.h"

namespace myotis {

/// What the LiDAR and the depth cameras share: rays meet the world, whatever moves in it, and the hazards.
class RangeFinder {
 public:
  struct Model {
    float min_range_m = 0;
    float max_range_m = 0;
    /// The noise's sigma is `noise_m`, plus `noise_share` of the range.
    float noise_m = 0;
    float noise_share = 0;
    /// Dust and interference trouble only a LiDAR.
    bool lidar = false;
  };

  RangeFinder(const Model& model, Random random) : model_(model), random_(random) {}

  /// Picks what is near enough to matter to the rays that measure() will get from about `position`.
  void prepare(const Surroundings& surroundings, const Vec3& position);

  /// Sets each ray's range, to 0 if nothing returned, and gives its intensity.
  RayPacket::Lanes measure(RayPacket& rays, Time time);

 private:
  void meet_movers(RayPacket& rays, Time time) const;
  void meet_hazard(const ScenarioHazard& hazard, RayPacket& rays, RayPacket::Lanes& intensity);
  float uniform(float low, float high) { return static_cast<float>(random_.uniform(low, high)); }

  Model model_;
  Random random_;
  const World* world_ = nullptr;
  std::vector<MovingBox> movers_;
  /// In the order in which they act on a ray.
  std::vector<const ScenarioHazard*> hazards_;
};

}  // namespace myotis
