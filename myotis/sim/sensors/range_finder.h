#pragma once

#include <optional>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/sim/sensors/airframe_parts.h"
#include "myotis/sim/world/surroundings.h"

namespace myotis {

/// How a LiDAR or a depth camera falls short of a perfect one, beyond its noise.
struct RangeFlaws {
  float bias_m = 0;
  /// Given, grazing rays return nothing, and it seeds the world's patches of reflectivity.
  std::optional<std::uint32_t> roughness_seed;
  AirframeParts airframe;
};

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

  RangeFinder(const Model& model, const RangeFlaws& flaws, Random random)
      : model_(model), bias_m_(flaws.bias_m), roughness_seed_(flaws.roughness_seed), random_(random) {}

  /// Picks what is near enough to matter to the rays that measure() will get from about `position`.
  void prepare(const Surroundings& surroundings, const Vec3& position);

  /// Sets each ray's range, to 0 if nothing returned, and gives its intensity. `airframe` may be null.
  RayPacket::Lanes measure(RayPacket& rays, Time time, const AirframeRanges* airframe);

 private:
  void meet_movers(RayPacket& rays, Time time) const;
  void meet_hazard(const ScenarioHazard& hazard, RayPacket& rays, RayPacket::Lanes& intensity);
  void meet_airframe(const AirframeRanges& airframe, RayPacket& rays, RayPacket::Lanes& intensity);
  float uniform(float low, float high) { return static_cast<float>(random_.uniform(low, high)); }

  Model model_;
  float bias_m_;
  std::optional<std::uint32_t> roughness_seed_;
  Random random_;
  const World* world_ = nullptr;
  std::vector<MovingBox> movers_;
  /// In the order in which they act on a ray.
  std::vector<const ScenarioHazard*> hazards_;
};

}  // namespace myotis
