#include "myotis/core/camera.h"

#include <cmath>

namespace myotis {

Camera Camera::looking(double yaw, double pitch, int width, int height, double horizontal_fov) {
  const Quat R_forward_camera(Mat3{{0, 0, 1}, {-1, 0, 0}, {0, -1, 0}});
  return {.width = width,
          .height = height,
          .focal_px = width / 2.0 / std::tan(horizontal_fov / 2),
          .centre_px = {width / 2.0, height / 2.0},
          .T_body_camera =
              make_pose(Vec3::Zero(), exp_rotation({0, 0, yaw}) * exp_rotation({0, -pitch, 0}) * R_forward_camera)};
}

}  // namespace myotis
