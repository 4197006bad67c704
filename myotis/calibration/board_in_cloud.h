#pragma once

#include <span>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// T_lidar_board of every free-standing flat rectangle of `size_m` within 10 m, in a cloud in the LiDAR's own frame.
/// Each is centred, with z away from the LiDAR, and may be off by half a turn about z.
std::vector<Pose> find_boards_in_cloud(std::span<const Vec3f> cloud, const Vec2& size_m);

}  // namespace myotis
