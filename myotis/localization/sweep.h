#pragma once

#include <array>
#include <functional>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/localization/imu_history.h"

namespace myotis {

/// The LiDAR's path during one scan, by which its points are de-skewed.
class Sweep {
 public:
  /// Integrates the IMU from `state`, taken to be of the scan's start.
  Sweep(InertialState state, const ImuHistory& imu, const LidarScan& scan, const Pose& T_body_lidar);
  /// Follows the body's poses in any fixed frame, asking for them in order of time.
  Sweep(const std::function<Pose(Time)>& T_world_body_at, const LidarScan& scan, const Pose& T_body_lidar);

  /// The points in the world's axes, relative to the body at mid-scan and then moved by `offset`, given the body's
  /// orientation at that time. The order is kept.
  std::vector<Vec3f> deskew(const std::vector<LidarPoint>& points, const Quat& orientation, const Vec3& offset) const;

 private:
  static constexpr int kSegments = 20;

  /// At even steps of time; `mid` is the body at mid-scan.
  std::array<Pose, kSegments + 1> T_mid_lidar_;
  float segments_per_s_;
};

}  // namespace myotis
