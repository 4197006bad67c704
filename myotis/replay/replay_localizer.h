#pragma once

#include <deque>

#include "myotis/core/motion.h"
#include "myotis/io/recording/replay_settings.h"
#include "myotis/localization/lidar/lidar_odometry.h"

namespace myotis {

/// Runs the odometry that flies. A log, unlike a flight, may start in motion and lose its IMU for seconds: the
/// LiDAR-only odometry then leads, and hands its pose and velocity to the inertial one once the IMU is back.
class ReplayLocalizer {
 public:
  /// `settings` name the method, and must outlive it. They hold a start only if the body rests there.
  ReplayLocalizer(const ReplaySettings& settings, const Pose& T_world_start, const Vec3& gyro_bias);

  /// In order. With LocalizationMethod::kLidar only the attitude counts.
  void add(const ImuSample& sample);
  OdometryResult add(const LidarScan& scan, ScanUse use);

  /// Whether the IMU has had a gap that the LiDAR had to bridge.
  bool bridged_gap() const { return bridged_gap_; }

 private:
  struct PastScan {
    LidarScan scan;
    OdometryFix fix;
  };

  bool imu_covers(const LidarScan& scan) const;
  void start_bridge();

  const ReplaySettings& settings_;
  Pose T_world_start_;
  std::optional<InertialOdometry> inertial_;
  std::optional<LidarOdometry> lidar_;
  /// As last known.
  Vec3 gyro_bias_;
  Vec3 accelerometer_bias_ = Vec3::Zero();
  std::deque<PastScan> past_scans_;
  std::deque<ImuSample> past_samples_;
  Time imu_steady_since_ = Time::min();
  int scans_with_imu_ = 0;
  bool inertial_started_;
  bool bridged_gap_ = false;
};

}  // namespace myotis
