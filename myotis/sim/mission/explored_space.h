#pragma once

#include <optional>
#include <vector>

#include "myotis/sim/world/world.h"

namespace myotis {

/// Measures, from the truth, the share of flyable space that has come within line of sight and 15 m of a UAV.
class ExploredSpace {
 public:
  /// Flyable space is what a ball of 0.45 m reaches from `start` in steps of 0.5 m along the axes.
  ExploredSpace(const World& world, const Vec3& start);

  /// Call often with each UAV's position; it looks anew only when that one has moved.
  void look(const World& world, std::size_t uav, const Vec3& position);

  /// Nothing if the world is open to the outside.
  std::optional<double> share() const;

 private:
  /// An even sample of the space.
  std::vector<Vec3f> unseen_;
  std::size_t sample_size_;
  std::vector<Vec3> looked_from_;
};

}  // namespace myotis
