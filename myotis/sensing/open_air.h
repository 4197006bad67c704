#pragma once

#include <span>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

// A ray without a return proves nothing, as the wall may be black. But whatever is black hangs on something, and a
// small hole in the returns whose whole rim is far away holds nothing near. Without this, the axis of a long corridor
// or shaft would stay unknown. Each function gives, in the world frame, the ends of such holes' rays, cut well short of
// the rim.
namespace myotis {

/// `points` are the scan's own, de-skewed and in the world frame, as seen from `origin`.
std::vector<Vec3f> open_air(const LidarScan& scan, const Lidar& lidar, std::span<const Vec3f> points,
                            const Vec3& origin);

std::vector<Vec3f> open_air(const DepthImage& image, const DepthCamera& camera, const Pose& T_world_body);

}  // namespace myotis
