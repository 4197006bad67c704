#pragma once

#include <memory>
#include <optional>

#include "myotis/localization/inertial_odometry.h"

namespace myotis {

/// Odometry without an accelerometer: each scan is matched to the one before and then to the map, on planes and edges.
/// The autopilot's attitude, where there is one, tells how the body turned during a scan and since the last.
class LidarOdometry {
 public:
  /// The body is at `T_world_start` in the middle of the first scan. It has no use for the IMU's figures in
  /// `settings`.
  LidarOdometry(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start);
  ~LidarOdometry();

  /// Only changes of the attitude count. Those that are not finite or out of order are ignored.
  void add_attitude(Time time, const Quat& attitude);
  /// Call after adding the attitudes up to the scan's end. The fix has no biases, and its velocity is the mean since
  /// the scan before. A scan out of order changes nothing: its fix has no inliers, and the time of the pose that it
  /// holds.
  /// `expected_position` is for mid-scan; without it, the body is expected to keep its speed.
  OdometryResult add_scan(const LidarScan& scan, ScanUse use = ScanUse::kMatchAndMap,
                          const std::optional<Vec3>& expected_position = std::nullopt);

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace myotis
