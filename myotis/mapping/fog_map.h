#pragma once

#include <span>
#include <vector>

#include "myotis/mapping/point_index.h"

namespace myotis {

/// Where fog has been seen, as patches. It is in no other map.
class FogMap {
 public:
  /// A patch stands for the fog within about this distance.
  static constexpr double kPatchRadiusM = 1.4;

  /// Takes a sample of one scan's returns from fog.
  void add(std::span<const Vec3f> returns, AnchorId anchor);
  void follow(const AnchorMoves& moves);

  /// In the order in which they were seen.
  const std::vector<Anchored>& patches() const { return patches_; }
  /// Indices of patches.
  std::vector<int> within(const Vec3& position, double radius_m) const { return index_.within(position, radius_m); }
  bool contains(const Vec3& position) const { return !patches_.empty() && !within(position, kPatchRadiusM).empty(); }

 private:
  std::vector<Anchored> patches_;
  PointIndex index_{4};
};

}  // namespace myotis
