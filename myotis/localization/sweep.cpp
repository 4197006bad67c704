#include "myotis/localization/sweep.h"

#include <algorithm>

namespace myotis {

Sweep::Sweep() { T_mid_lidar_.fill(Pose::Identity()); }

Sweep::Sweep(const std::function<Pose(Time)>& T_map_lidar_at, const LidarScan& scan) {
  const Duration span = scan.end - scan.start;
  if (span > Duration::zero()) segments_per_s_ = static_cast<float>(kSegments / seconds(span));
  std::array<Pose, kSegments + 1> T_map_lidar;
  for (int knot = 0; knot <= kSegments; ++knot)
    T_map_lidar[knot] = T_map_lidar_at(scan.start + span * knot / kSegments);
  const Pose T_mid_map = T_map_lidar[kSegments / 2].inverse();
  for (int knot = 0; knot <= kSegments; ++knot) T_mid_lidar_[knot] = T_mid_map * T_map_lidar[knot];
}

std::vector<Vec3f> Sweep::deskew(const std::vector<LidarPoint>& points, const Pose& T_out_mid) const {
  std::array<Eigen::Matrix4f, kSegments + 1> knots;
  for (int knot = 0; knot <= kSegments; ++knot) knots[knot] = (T_out_mid * T_mid_lidar_[knot]).matrix().cast<float>();

  std::vector<Vec3f> result(points.size());
  Eigen::Matrix4f T_out_lidar = knots[0];
  float offset_s = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    // The points of a column share their time. Knots are so close that their matrices can be blended.
    if (points[i].offset_s != offset_s) {
      offset_s = points[i].offset_s;
      const float place = std::clamp<float>(offset_s * segments_per_s_, 0, kSegments);
      const int knot = place < kSegments ? static_cast<int>(place) : kSegments - 1;
      T_out_lidar = knots[knot] + (place - static_cast<float>(knot)) * (knots[knot + 1] - knots[knot]);
    }
    const Vec3f& p = points[i].position;
    const Eigen::Vector4f moved =
        T_out_lidar.col(0) * p.x() + T_out_lidar.col(1) * p.y() + T_out_lidar.col(2) * p.z() + T_out_lidar.col(3);
    result[i] = moved.head<3>();
  }
  return result;
}

}  // namespace myotis
