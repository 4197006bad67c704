#pragma once

namespace myotis {

/// Beyond this, single precision is too coarse for a world.
inline constexpr double kMaxCoordinateM = 1e5;

}  // namespace myotis
