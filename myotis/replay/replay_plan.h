#pragma once

#include "myotis/io/recording/replay_settings.h"
#include "myotis/replay/imu_calibration.h"

namespace myotis {

/// How a recording is to be replayed, as worked out from its first stretch.
struct ReplayPlan {
  /// With the method of localization decided.
  ReplaySettings settings;
  Pose T_world_start = Pose::Identity();
  Vec3 gyro_bias = Vec3::Zero();
  /// The IMU, or else the attitude; empty for neither.
  std::string motion_source;
  Stream<ImuSample> motion = [] { return std::nullopt; };
};

/// Throws InputError, naming `file`, for bad `overrides`, and for inertial localization asked of a recording without a
/// usable IMU.
ReplayPlan plan_replay(const Recording& recording, const std::vector<std::string>& overrides, const std::string& file,
                       Warnings& warnings);

}  // namespace myotis
