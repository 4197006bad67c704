#pragma once

#include <cmath>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// Unit vectors spread evenly over the sphere, from the top down.
inline std::vector<Vec3> spread_directions(int count) {
  const double golden_angle = kPi * (3 - std::sqrt(5.0));
  std::vector<Vec3> directions;
  for (int i = 0; i < count; ++i) {
    const double z = 1 - (2 * i + 1.0) / count;
    const double across = std::sqrt(1 - z * z);
    directions.emplace_back(across * std::cos(i * golden_angle), across * std::sin(i * golden_angle), z);
  }
  return directions;
}

}  // namespace myotis
