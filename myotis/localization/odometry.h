#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"
#include "myotis/localization/imu_history.h"
#include "myotis/localization/keyframe.h"
#include "myotis/localization/localization_method.h"
#include "myotis/localization/odometry_fix.h"
#include "myotis/localization/odometry_settings.h"

namespace myotis {

struct OdometryConfig {
  OdometrySettings settings;
  /// Its mount is where the estimate starts.
  Lidar lidar;
  /// The body's pose in the middle of the first scan.
  Pose T_world_start = Pose::Identity();
  LocalizationMethod method = LocalizationMethod::kInertial;
  /// The body rests from the first IMU sample until a second after. Otherwise the LiDAR leads at first.
  bool starts_at_rest = true;
  /// For LocalizationMethod::kLidar: the samples hold the specific force that the thrust should cause.
  bool has_thrust_model = false;
  /// First guesses, as in InertialState.
  Vec3 gyro_bias = Vec3::Zero();
  double gyro_gain = 1;
};

struct OdometryResult {
  OdometryFix fix;
  /// All of the scan's points in its order, de-skewed, in the world frame. One that was not finite still is not.
  std::vector<Vec3f> points;
  /// At mid-scan.
  Pose T_world_lidar = Pose::Identity();
  std::optional<Keyframe> keyframe;
  /// From the keyframes' frame.
  Pose T_world_map = Pose::Identity();
};

enum class ScanUse {
  kMatchAndMap,
  /// For scans full of false returns, as in fog.
  kMatchOnly
};

/// LiDAR-inertial odometry, for flight and replay alike. It calibrates the two sensors against each other as it runs,
/// and goes on with one of them while the other fails.
class Odometry {
 public:
  explicit Odometry(const OdometryConfig& config);
  ~Odometry();

  /// Samples that are not finite or out of order are ignored.
  void add_imu(const ImuSample& sample, ImuSource source = ImuSource::kSensor);
  /// Call after adding the IMU samples up to imu_time_of(scan.end); later ones, up to ImuHistory::kLength, do no harm.
  /// A scan that is older than that, out of order, or ahead of the rest at the start changes nothing: its fix has no
  /// inliers, and the time of the pose that it holds. A scan of no length may have been taken over an unknown sweep.
  OdometryResult add_scan(const LidarScan& scan, ScanUse use = ScanUse::kMatchAndMap);

  Time imu_time_of(Time lidar_stamp) const;
  /// Takes time in proportion to the map.
  std::size_t map_bytes() const;

 private:
  class Pipeline;
  std::unique_ptr<Pipeline> pipeline_;
};

}  // namespace myotis
