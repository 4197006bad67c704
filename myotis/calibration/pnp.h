#pragma once

#include <span>

#include "myotis/calibration/small_matrices.h"

namespace myotis {

/// A point of some object's frame, and where a camera sees it on its plane z = 1.
struct SeenPoint {
  Vec3 point;
  Vec2 seen;
};

/// T_camera_object from four points or more: a direct solution, refined by Levenberg-Marquardt.
Pose solve_pnp(std::span<const SeenPoint> points);

/// What the points tell about a small motion of the camera in its own frame, if `seen` has unit variance.
PoseMatrix pnp_information(std::span<const SeenPoint> points, const Pose& T_camera_object);

/// The root mean square distance, on the plane z = 1, from where the points are seen.
double pnp_residual(std::span<const SeenPoint> points, const Pose& T_camera_object);

}  // namespace myotis
