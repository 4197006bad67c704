#pragma once

#include <string>

namespace myotis {

/// A scenario without its UAVs: a hall of 24 m by 8 m with some pillars.
inline const std::string kSmallHall = R"(
world:
  boxes:
  - {min: [-5, -5, -1], max: [21, 5, 0]}
  - {min: [-5, -5, 3], max: [21, 5, 4]}
  - {min: [-5, -5, 0], max: [-4, 5, 3]}
  - {min: [20, -5, 0], max: [21, 5, 3]}
  - {min: [-5, -5, 0], max: [21, -4, 3]}
  - {min: [-5, 4, 0], max: [21, 5, 3]}
  - {min: [9, -4, 0], max: [10, 0, 3]}
  - {min: [2, 3.3, 0], max: [2.6, 4, 3]}
  - {min: [16, -4, 0], max: [17, -3.2, 3]}
detector: modelled
duration_s: 150
battery_s: 120
)";

}  // namespace myotis
