#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "myotis/links/mavlink/autopilot_session.h"
#include "myotis/links/radio/team_radio_config.h"
#include "myotis/links/ros/ros_node.h"
#include "myotis/links/ros/sensor_topics.h"
#include "myotis/mission/uav_config.h"

namespace myotis {

/// The config of `myotis fly`, and the files that it names.
struct FlyConfig {
  std::string name;
  /// A colour camera of width 0 has yet to get its intrinsics from its CameraInfo.
  UavConfig uav;
  /// False if the start has only a position and a heading, and leaves its tilt to the IMU.
  bool start_has_tilt = false;

  RosNetwork ros;
  /// Without an IMU's topic, the autopilot's IMU serves.
  SensorTopics topics;
  /// Of the LiDAR; 0 to take it from the points' times.
  double sweep_s = 0;
  Quat R_body_imu = Quat::Identity();
  double imu_unit_mps2 = 1;

  std::string autopilot_link;
  AutopilotSettings autopilot;
  TeamRadioConfig radio;

  std::filesystem::path folder;
  double log_mb_per_s = 5;
  /// The config's own file, for messages.
  std::string file;
};

/// Reads a config after applying each "KEY=VALUE" of `overrides`. Throws InputError.
FlyConfig read_fly_config(const std::filesystem::path& file, const std::vector<std::string>& overrides);

}  // namespace myotis
