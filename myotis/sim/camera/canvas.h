#pragma once

#include <array>

#include "myotis/core/camera.h"
#include "myotis/sim/camera/shape.h"

namespace myotis {

/// Whole pixels, from `min` up to but without `max`.
using PixelRect = Eigen::AlignedBox2i;

/// An image in the making.
struct Canvas {
  using Plane = Eigen::Array<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  /// The planes reach to a whole number of blocks of this side.
  static constexpr int kBlockPx = 4;
  /// Beyond this the lamps show nothing.
  static constexpr float kReachM = 40;

  Camera camera;
  Pose T_world_camera;
  /// Red, green and blue; 1 is white.
  std::array<Plane, 3> light;
  Plane range_m;

  /// Of unit length, in the camera's frame.
  Vec3f ray_through(float x_px, float y_px) const { return camera.unproject({x_px, y_px}).cast<float>().normalized(); }
};

/// How brightly the lamps, which sit beside the lens, light a white surface. `incidence` is the cosine between the ray
/// and the surface's normal, and `on_axis` that between the ray and the camera's axis. For floats or arrays of them.
template <class Number>
Number lamp_light(const Number& range_m, const Number& incidence, const Number& on_axis) {
  constexpr float kNearLight = 1.5F;
  constexpr float kHalvedAtM = 4;
  constexpr float kScattered = 0.3F;
  return kNearLight * on_axis * (kScattered + (1 - kScattered) * incidence) /
         (1 + range_m * range_m * (1 / (kHalvedAtM * kHalvedAtM)));
}

}  // namespace myotis
