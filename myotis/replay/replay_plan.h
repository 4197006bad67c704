#pragma once

#include "myotis/io/recording/replay_settings.h"
#include "myotis/localization/odometry.h"
#include "myotis/replay/imu_calibration.h"
#include "myotis/replay/point_timing.h"

namespace myotis {

/// How a recording is to be replayed, as worked out from its first stretch.
struct ReplayPlan {
  /// With the method of localization decided.
  ReplaySettings settings;
  OdometryConfig odometry;
  PointTiming timing;
  /// What was added to the IMU's stamps.
  Duration imu_clock_shift{};
  /// The IMU, or else the attitude; empty for neither.
  std::string motion_source;
  Stream<ImuSample> motion = [] { return std::nullopt; };
};

/// Throws InputError, naming `file`, for bad `overrides`, and for inertial localization asked of a recording without a
/// usable IMU.
ReplayPlan plan_replay(const Recording& recording, const std::vector<std::string>& overrides, const std::string& file,
                       Warnings& warnings);

}  // namespace myotis
