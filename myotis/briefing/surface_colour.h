#pragma once

#include <array>

#include "myotis/survey/merged_surface.h"

namespace myotis {

inline bool is_floor(const WallPoint& point) {
  constexpr float kLeastNormalZ = 0.5F;
  return point.normal.z() >= kLeastNormalZ;
}

/// Red, green and blue: grey rock, a paler floor, and amber where no camera has seen the floor.
inline std::array<std::uint8_t, 3> colour_of(const WallPoint& point) {
  constexpr std::array<std::uint8_t, 3> kRock{140, 140, 146};
  constexpr std::array<std::uint8_t, 3> kSearchedFloor{205, 215, 220};
  constexpr std::array<std::uint8_t, 3> kUnsearchedFloor{230, 150, 40};
  if (!is_floor(point)) return kRock;
  return point.searched ? kSearchedFloor : kUnsearchedFloor;
}

}  // namespace myotis
