#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"
#include "myotis/localization/imu_history.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/localization/odometry_settings.h"

namespace myotis {

struct OdometryResult {
  OdometryFix fix;
  /// All of the scan's points in its order, de-skewed, in the world frame. One that was not finite still is not.
  std::vector<Vec3f> points;
  /// Where the LiDAR was at mid-scan.
  Vec3 sensor_origin = Vec3::Zero();
};

enum class ScanUse {
  kMatchAndMap,
  /// For scans full of false returns, as in fog.
  kMatchOnly
};

/// LiDAR-inertial odometry: an iterated error-state Kalman filter that matches scans to a voxel map of planes.
class InertialOdometry {
 public:
  /// The body is at rest at `T_world_start` when the first IMU sample is taken, and for a second after.
  InertialOdometry(const OdometrySettings& settings, const Lidar& lidar, const Pose& T_world_start);
  ~InertialOdometry();

  /// Samples that are not finite or out of order are ignored.
  void add_imu(const ImuSample& sample, ImuSource source = ImuSource::kSensor);
  /// Call after adding the IMU samples up to the scan's end; later ones, up to ImuHistory::kLength, do no harm. A scan
  /// that is older than that, out of order, or ahead of the first IMU sample changes nothing: its fix has no inliers,
  /// and the time of the pose that it holds.
  OdometryResult add_scan(const LidarScan& scan, ScanUse use = ScanUse::kMatchAndMap);

  /// Goes on from a moving body's state that was found by other means, in place of the rest at the start or after a
  /// gap.
  void resume(const InertialState& state);

  /// Takes time in proportion to the map.
  std::size_t map_bytes() const;

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace myotis
