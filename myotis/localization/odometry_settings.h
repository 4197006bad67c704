#pragma once

#include "myotis/core/fields.h"

namespace myotis {

struct OdometrySettings {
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

  Fields fields() {
    return {{"cell_m", &cell_m, 0.5, 4},
            {"points_per_scan", &points_per_scan, 300, 100000},
            {"range_sigma_m", &range_sigma_m, 0.005, 0.1},
            {"gyro_noise_radps_rthz", &gyro_noise_radps_rthz, 1e-5, 0.1},
            {"accelerometer_noise_mps2_rthz", &accelerometer_noise_mps2_rthz, 1e-4, 1},
            {"gyro_walk_radps_rts", &gyro_walk_radps_rts, 1e-7, 0.01},
            {"accelerometer_walk_mps2_rts", &accelerometer_walk_mps2_rts, 1e-6, 0.1}};
  }
};

}  // namespace myotis
