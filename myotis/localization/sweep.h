#pragma once

#include <array>
#include <functional>
#include <vector>

#include "myotis/core/readings.h"

namespace myotis {

inline Time middle_of(const LidarScan& scan) { return scan.start + (scan.end - scan.start) / 2; }

/// The LiDAR's path during one scan, by which its points are de-skewed.
class Sweep {
 public:
  /// At rest.
  Sweep();
  /// Follows the LiDAR's poses in any fixed frame, asking for them in order of time.
  Sweep(const std::function<Pose(Time)>& T_map_lidar_at, const LidarScan& scan);

  /// The points in the frame `out`, given the LiDAR's pose in it at mid-scan. The order is kept.
  std::vector<Vec3f> deskew(const std::vector<LidarPoint>& points, const Pose& T_out_mid = Pose::Identity()) const;
  const Pose& T_mid_end() const { return T_mid_lidar_.back(); }

 private:
  static constexpr int kSegments = 20;

  /// At even steps of time; `mid` is the LiDAR at mid-scan.
  std::array<Pose, kSegments + 1> T_mid_lidar_;
  float segments_per_s_ = 0;
};

}  // namespace myotis
