#pragma once

#include <vector>

#include "myotis/core/random.h"

namespace myotis::worldgen {

/// The centre lines of a mine, a cave, or a mine that breaks into a cave.
struct Network {
  struct Junction {
    /// On the floor.
    Vec3 position;
    bool natural = false;
    /// How many links meet here: 1 at a dead end.
    int links = 0;
  };

  struct Link {
    Vec3 from;
    Vec3 to;
    bool natural = false;

    bool vertical() const { return from.head<2>() == to.head<2>(); }
  };

  /// The first is the entrance, which counts the way in as a link. All others lie further along x, the mine's furthest.
  std::vector<Junction> junctions;
  std::vector<Link> links;
  /// The usual distance between junctions, and that between levels.
  double spacing_m = 0;
  double level_gap_m = 0;
  double length_m = 0;
};

/// Grows about `mine_m` of mine and `cave_m` of cave; either may be 0. Each gets a dead end and, as its length allows,
/// a loop, a ramp and a shaft.
Network grow_network(const Vec3& entrance, double mine_m, double cave_m, Random& random);

}  // namespace myotis::worldgen
