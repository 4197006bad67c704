#pragma once

#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

class AirframeMask;

/// The depth of a pixel that shows the vehicle itself.
inline constexpr float kOwnDepth = -1;

/// False for no return, for NaN and for more than the camera can measure.
inline bool is_valid_depth(float depth_m, const DepthCamera& camera) {
  return depth_m > 0 && depth_m <= camera.max_range_m;
}

/// An image of another size than its camera's is treated everywhere as having no returns.
inline bool fits_camera(const DepthImage& image, const DepthCamera& camera) {
  return std::ssize(image.depth_m) == camera.camera.width * camera.camera.height;
}

/// The valid returns of every `stride`th row and column, in the world frame.
std::vector<Vec3f> depth_points(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body,
                                int stride = 1);

/// Sets the pixels that show the vehicle itself to kOwnDepth. Each camera needs a mask of its own.
void mask_airframe(DepthImage& image, const DepthCamera& camera, AirframeMask& mask);

/// Whether the camera is in fog, so that its image must stay out of the map.
bool depth_in_fog(const DepthImage& image, const DepthCamera& camera);

}  // namespace myotis
