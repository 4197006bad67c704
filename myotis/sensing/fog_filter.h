#pragma once

#include <cstdint>
#include <vector>

#include "myotis/sensing/range_image.h"

namespace myotis {

/// What a return is taken for.
enum class FogVerdict : std::uint8_t {
  /// There is no fog in its direction.
  kClear,
  /// It lies on a surface, behind fog or in it.
  kSolid,
  kUnsure,
  kFog
};

/// For each cell of the image; empty if it shows no fog. Some rays get through every part of fog, so what is solid is
/// the farthest that the rays around reach. A thin thing in fog is found only if it is upright or level.
/// With `all_round`, the LiDAR is known to be inside fog.
std::vector<FogVerdict> judge_fog(const RangeImage& image, bool all_round);

}  // namespace myotis
