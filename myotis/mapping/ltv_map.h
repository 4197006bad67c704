#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// The lightweight topological-volumetric map: what a UAV tells its team of the space that it has searched.
struct LtvMap {
  /// A box of free space, turned by `yaw` about the vertical.
  struct Segment {
    Vec3 centre = Vec3::Zero();
    Vec3 half_size = Vec3::Zero();
    double yaw = 0;
    /// The share of its surfaces that cameras have seen.
    double coverage = 0;
  };

  /// A place from which unknown space can be seen.
  struct Frontier {
    Vec3 position = Vec3::Zero();
    /// In metres of flight that it is worth, at most 1,000.
    double value = 0;
    /// Index of the segment from which it is reached.
    std::uint16_t segment = 0;
  };

  std::vector<Segment> segments;
  /// Pairs of adjacent segments, by index, the lower first.
  std::vector<std::pair<std::uint16_t, std::uint16_t>> portals;
  std::vector<Frontier> frontiers;
};

}  // namespace myotis
