#pragma once

#include <array>

#include "myotis/core/site_grid.h"
#include "myotis/io/input_limits.h"

namespace myotis {

/// Lets a file in a survey grid be read into floats: its coordinates count from a round place near its first point.
class FloatingOrigin {
 public:
  double offset(int axis, double coordinate) {
    // A grid may be given in millimetres.
    constexpr double kLargest = 1000 * kMaxGridCoordinateM;
    if (!chosen_[axis] && std::abs(coordinate) <= kLargest) {
      position_[axis] = SiteGrid::origin_near(coordinate);
      chosen_[axis] = true;
    }
    return coordinate - position_[axis];
  }

  Vec3f offset(const Vec3& point) {
    return Vec3(offset(0, point.x()), offset(1, point.y()), offset(2, point.z())).cast<float>();
  }

  const Vec3& position() const { return position_; }

 private:
  Vec3 position_ = Vec3::Zero();
  std::array<bool, 3> chosen_{};
};

/// Readers take a null origin for coordinates as they are in the file.
inline Vec3f offset_from(FloatingOrigin* origin, const Vec3& point) {
  return origin != nullptr ? origin->offset(point) : Vec3f(point.cast<float>());
}

}  // namespace myotis
