#include "myotis/localization/sweep.h"

#include <algorithm>

namespace myotis {

Sweep::Sweep(InertialState state, const ImuHistory& imu, const LidarScan& scan, const Pose& T_body_lidar)
    : Sweep(
          [&](Time time) {
            if (time == scan.start) state.time = time;
            for (const ImuStep& step : imu.steps(state.time, time)) state.advance(step);
            return state.pose();
          },
          scan, T_body_lidar) {}

Sweep::Sweep(const std::function<Pose(Time)>& T_world_body_at, const LidarScan& scan, const Pose& T_body_lidar) {
  const Duration span = scan.end - scan.start;
  segments_per_s_ = span > Duration::zero() ? static_cast<float>(kSegments / seconds(span)) : 0;
  std::array<Pose, kSegments + 1> T_world_body;
  for (int knot = 0; knot <= kSegments; ++knot) {
    T_world_body[knot] = T_world_body_at(scan.start + span * knot / kSegments);
  }
  const Pose T_mid_world = T_world_body[kSegments / 2].inverse();
  for (int knot = 0; knot <= kSegments; ++knot) T_mid_lidar_[knot] = T_mid_world * T_world_body[knot] * T_body_lidar;
}

std::vector<Vec3f> Sweep::deskew(const std::vector<LidarPoint>& points, const Quat& orientation,
                                 const Vec3& offset) const {
  const Pose T_out_mid = make_pose(offset, orientation);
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
