#pragma once

#include <vector>

#include "myotis/core/mesh.h"
#include "myotis/core/random.h"
#include "myotis/sim/generate/passage.h"

namespace myotis::worldgen {

/// A world in the making: the hollows in its rock, and the solids that stand in them.
struct Site {
  std::vector<Passage> passages;
  Mesh solids;
  /// One around each solid.
  std::vector<Box> solid_bounds;
  /// Where an artifact might lie: on the floor, or as far above it as its roughness is deep.
  std::vector<Vec3> hiding_places;

  void add_box(const Box& box);
  /// A bar of square section between two points.
  void add_beam(const Vec3& from, const Vec3& to, double thickness_m);
  /// An uneven upright cone from `base`, cut off at `tip_radius_m`. With a negative height it hangs.
  void add_rock(const Vec3& base, double radius_m, double tip_radius_m, double height_m, Random& random);
};

}  // namespace myotis::worldgen
