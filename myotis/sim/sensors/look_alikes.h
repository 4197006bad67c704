#pragma once

#include <map>
#include <utility>
#include <vector>

#include "myotis/sim/world/scene.h"

namespace myotis {

/// Things on the floors that a detector mistakes for artifacts, each for one class. They are not solid. The place and
/// the seed alone decide what lies where, so all UAVs are fooled by the same ones.
class LookAlikes {
 public:
  LookAlikes() = default;
  /// `per_km` is of passage, whatever its width.
  LookAlikes(double per_km, std::uint64_t seed) : per_km_(per_km), seed_(seed) {}

  /// All within `reach_m` of `eye`, and some beyond. They last as long as this object.
  std::vector<const PlacedArtifact*> near(const Vec3& eye, double reach_m, const World& world);

 private:
  using Tile = std::pair<int, int>;

  std::vector<PlacedArtifact> scatter_in(const Tile& tile, const World& world) const;

  double per_km_ = 0;
  std::uint64_t seed_ = 0;
  std::map<Tile, std::vector<PlacedArtifact>> tiles_;
};

}  // namespace myotis
