#include "myotis/core/rig.h"

namespace myotis {

Rig Rig::x500() {
  const auto depth = [](double pitch_deg) {
    return DepthCamera{Camera::looking(0, radians(pitch_deg), 80, 60, radians(90))};
  };
  const auto colour = [](double yaw_deg, double pitch_deg) {
    return Camera::looking(radians(yaw_deg), radians(pitch_deg), 384, 288, radians(90));
  };
  return {.depth_cameras = {depth(90), depth(-90)},
          .colour_cameras = {colour(40, 0), colour(-40, 0), colour(0, 90), colour(0, -90)}};
}

}  // namespace myotis
