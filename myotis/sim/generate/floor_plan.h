#pragma once

#include <vector>

#include "myotis/core/random.h"

namespace myotis::worldgen {

/// A building as a grid of bays. Corridors run along x with a row of rooms on either side, and cross corridors join
/// them. The way in is at the origin, through the wall at x = 0.
struct FloorPlan {
  static constexpr double kStoreyM = 3.5;

  enum class Use { kRoom, kCorridor, kStairs };

  struct Bay {
    /// From its floor to the next storey's, and to the middle of its walls.
    Box extent;
    Use use = Use::kRoom;
    int storey = 0;
    /// Whether its corridor lies towards +y.
    bool faces_north = false;
  };

  /// Where two bays of one storey meet.
  struct Partition {
    enum class Kind { kWall, kDoor, kOpen };

    std::size_t bay = 0;
    /// Lies further along `axis` (0 or 1).
    std::size_t next_bay = 0;
    int axis = 0;
    Kind kind = Kind::kWall;
  };

  int storeys = 1;
  std::vector<Bay> bays;
  std::vector<Partition> partitions;
};

/// Every bay can be reached, and the ways from bay to bay add up to about `length_m`.
FloorPlan plan_floors(double length_m, Random& random);

}  // namespace myotis::worldgen
