#pragma once

#include "myotis/core/fields.h"

namespace myotis {

struct OdometrySettings {
  static constexpr double kMostClockOffsetS = 1;

  /// The side of the map's cells.
  double cell_m = 1;
  /// How many of a scan's points are matched and mapped. The time taken is in proportion.
  int points_per_scan = 3000;
  double range_sigma_m = 0.03;
  /// Densities of white noise: a sample's sigma over the root of the sampling rate. More is assumed when more is seen.
  double gyro_noise_radps_rthz = 7e-4;
  double accelerometer_noise_mps2_rthz = 2e-3;
  /// How far the biases wander in a second.
  double gyro_walk_radps_rts = 2e-5;
  double accelerometer_walk_mps2_rts = 4e-4;
  /// Added to the LiDAR's stamps, it gives the IMU's time. The estimate starts here.
  double clock_offset_s = 0;
  /// How wrong the LiDAR's mount, the clock offset, the IMU's gains and the start's tilt may be. 0 takes them as given.
  double mount_sigma_deg = 2;
  double mount_sigma_m = 0.03;
  double clock_sigma_s = 0.05;
  double imu_gain_sigma = 0.015;
  double start_tilt_sigma_deg = 0.3;
  /// Where the geometry leaves a direction open, match the pattern of the intensities along it.
  bool use_intensity = true;

  Fields fields() {
    return {{"cell_m", &cell_m, 0.5, 4},
            {"points_per_scan", &points_per_scan, 300, 100000},
            {"range_sigma_m", &range_sigma_m, 0.005, 0.1},
            {"gyro_noise_radps_rthz", &gyro_noise_radps_rthz, 1e-5, 0.1},
            {"accelerometer_noise_mps2_rthz", &accelerometer_noise_mps2_rthz, 1e-4, 1},
            {"gyro_walk_radps_rts", &gyro_walk_radps_rts, 1e-7, 0.01},
            {"accelerometer_walk_mps2_rts", &accelerometer_walk_mps2_rts, 1e-6, 0.1},
            {"clock_offset_s", &clock_offset_s, -kMostClockOffsetS, kMostClockOffsetS},
            {"mount_sigma_deg", &mount_sigma_deg, 0, 10},
            {"mount_sigma_m", &mount_sigma_m, 0, 1},
            {"clock_sigma_s", &clock_sigma_s, 0, 0.2},
            {"imu_gain_sigma", &imu_gain_sigma, 0, 0.2},
            {"start_tilt_sigma_deg", &start_tilt_sigma_deg, 0, 10},
            {"use_intensity", &use_intensity}};
  }
};

}  // namespace myotis
