#pragma once

#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "myotis/core/geometry.h"

namespace myotis {

/// How a simulated UAV and its surroundings differ from what it is told. All zero is a perfect rig.
/// Angles are roll, pitch and yaw about the body's axes.
struct RigErrors {
  static constexpr int kCameras = 6;

  /// One error, by its name in files. It points into the struct that listed it.
  struct Key {
    std::string_view name;
    std::variant<std::span<double>, bool*> value;
    double min = 0;
    double max = 0;
  };

  /// The start that it is told, less the true one.
  Vec3 start_m = Vec3::Zero();
  double start_heading_deg = 0;
  /// From the mount that it is told to the true one.
  Vec3 lidar_mount_deg = Vec3::Zero();
  Vec3 lidar_mount_m = Vec3::Zero();
  /// A column for each of the depth cameras, and then for each of the colour cameras.
  Eigen::Matrix<double, 3, kCameras> camera_mount_deg = Eigen::Matrix<double, 3, kCameras>::Zero();
  /// Added to the stamps.
  double lidar_clock_s = 0;
  double camera_clock_s = 0;
  double range_bias_m = 0;
  Vec3 gyro_bias_radps = Vec3::Zero();
  /// The gains less 1: a column for the gyro, and one for the accelerometer.
  Eigen::Matrix<double, 3, 2> imu_scale = Eigen::Matrix<double, 3, 2>::Zero();
  double vibration_mps2 = 0;
  bool airframe_in_view = false;
  bool rough_returns = false;
  double command_delay_s = 0;
  double mass_share = 0;
  /// c in thrust = (1 - c) u + c u².
  double thrust_curve = 0;
  double battery_sag = 0;
  double battery_gauge_share = 0;
  double draught_mps = 0;
  double look_alikes_per_km = 0;

  std::vector<Key> keys() {
    const auto one = [](double& number) { return std::span<double>(&number, 1); };
    const auto all = [](auto& matrix) { return std::span<double>(matrix.data(), matrix.size()); };
    return {{"start_m", all(start_m), -10, 10},
            {"start_heading_deg", one(start_heading_deg), -180, 180},
            {"lidar_mount_deg", all(lidar_mount_deg), -180, 180},
            {"lidar_mount_m", all(lidar_mount_m), -0.3, 0.3},
            {"camera_mount_deg", all(camera_mount_deg), -180, 180},
            {"lidar_clock_s", one(lidar_clock_s), -10, 10},
            {"camera_clock_s", one(camera_clock_s), -10, 10},
            {"range_bias_m", one(range_bias_m), -1, 1},
            {"gyro_bias_radps", all(gyro_bias_radps), -2, 2},
            {"imu_scale", all(imu_scale), -0.9, 9},
            {"vibration_mps2", one(vibration_mps2), 0, 50},
            {"airframe_in_view", &airframe_in_view},
            {"rough_returns", &rough_returns},
            {"command_delay_s", one(command_delay_s), 0, 2},
            {"mass_share", one(mass_share), -0.9, 9},
            {"thrust_curve", one(thrust_curve), 0, 1},
            {"battery_sag", one(battery_sag), 0, 0.9},
            {"battery_gauge_share", one(battery_gauge_share), -0.9, 9},
            {"draught_mps", one(draught_mps), 0, 20},
            {"look_alikes_per_km", one(look_alikes_per_km), 0, 1000}};
  }
};

}  // namespace myotis
