#pragma once

#include <string>

#include "myotis/localization/odometry_fix.h"

namespace myotis {

/// What the odometry found, as YAML with the keys of a vehicle file. Comments give the sigmas, and the IMU's errors.
std::string lidar_imu_text(const OdometryFix& fix);

}  // namespace myotis
