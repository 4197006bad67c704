#pragma once

#include <functional>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

/// A hollow box with solid boxes in it.
struct BoxRoom {
  Box inside;
  std::vector<Box> solids;
  /// Multiplies the intensity at a place.
  std::function<double(const Vec3&)> reflectivity = [](const Vec3&) { return 1.0; };

  double range_along(const Vec3& origin, const Vec3& direction) const;
};

/// The body's true pose, by time in seconds.
using TruePath = std::function<Pose(double)>;

/// Rests for two seconds, then swings `reach` away from `start` and back once a period, turning and rocking.
TruePath swing(const Vec3& start, const Vec3& reach, double period_s);

Vec3 velocity_on(const TruePath& path, double time_s);

/// An IMU and a sweeping LiDAR that are carried along a path, with the noise of the simulator's defaults.
struct TestSensors {
  static constexpr double kImuPeriodS = 0.005;
  static constexpr double kScanPeriodS = 0.1;

  TruePath path;
  Lidar lidar{.columns = 256};
  Vec3 gyro_bias{0.005, -0.004, 0.006};
  Vec3 accelerometer_bias{0.05, -0.045, 0.055};
  double vibration_mps2 = 0;
  Random random{1};

  ImuSample imu(double time_s);
  /// What commanded rates and thrust would tell: late, and wrong in ways that change slowly.
  ImuSample stand_in(double time_s) const;
  LidarScan scan(const BoxRoom& room, double end_s);
};

}  // namespace myotis
