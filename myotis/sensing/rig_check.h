#pragma once

#include <string>

#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

// What a standing vehicle's readings can show to be unfit for flight. Each flaw is "cause; cure", or empty.
namespace myotis {

/// How long after its stamp a sensor's freshest reading may arrive. A late reading cannot be told from a clock that is
/// behind, so these are the clocks' errors that can be borne.
inline constexpr Duration kMostScanDelay = std::chrono::milliseconds(150);
inline constexpr Duration kMostDepthDelay = std::chrono::milliseconds(250);
/// A colour camera's clock can misplace an artifact, but not an obstacle.
inline constexpr Duration kMostColourDelay = std::chrono::milliseconds(700);
/// The same for a clock that is ahead.
inline constexpr Duration kMostStampLead = std::chrono::milliseconds(120);

std::string stamp_flaw(Duration least_delay, Duration most_delay, Duration most_lead = kMostStampLead);

/// From the mean of the accelerometer's samples, and the mean length of the gyro's.
std::string resting_imu_flaw(const Vec3& specific_force, double turn_radps);

/// Compares the floor that the LiDAR sees with the one that the vehicle stands on, and with `up`, the way that the IMU
/// feels gravity. Only a flat floor tells, and nothing of the LiDAR's heading.
std::string lidar_mount_flaw(const LidarScan& scan, const Rig& rig, const Vec3& up);

}  // namespace myotis
