#pragma once

#include <optional>

#include "myotis/core/geometry.h"
#include "myotis/core/lens_distortion.h"

namespace myotis {

/// A pinhole camera. Its frame has z forward, x right and y down; the first pixel covers 0..1 on both axes.
struct Camera {
  int width = 0;
  int height = 0;
  double focal_px = 0;
  Vec2 centre_px = Vec2::Zero();
  Pose T_body_camera = Pose::Identity();
  /// Of a calibrated colour camera. Depth images come rectified.
  std::optional<LensDistortion> distortion;

  /// A camera at the body's centre, turned left by `yaw` and then raised by `pitch`.
  static Camera looking(double yaw, double pitch, int width, int height, double horizontal_fov);

  /// Where a point of the camera's frame appears; nothing if that is behind the camera or outside the image.
  std::optional<Vec2> project(const Vec3& point) const {
    if (point.z() <= 0) return std::nullopt;
    const Vec2 pixel = distortion ? Vec2(centre_px + focal_px * distortion->apply(point.head<2>() / point.z()))
                                  : Vec2(centre_px + focal_px / point.z() * point.head<2>());
    if (pixel.x() < 0 || pixel.y() < 0 || pixel.x() >= width || pixel.y() >= height) return std::nullopt;
    return pixel;
  }

  /// The point of the camera's frame, at z = 1, that appears at `pixel`.
  Vec3 unproject(const Vec2& pixel) const {
    const Vec2 seen = (pixel - centre_px) / focal_px;
    return (distortion ? distortion->undo(seen) : seen).homogeneous();
  }
};

}  // namespace myotis
