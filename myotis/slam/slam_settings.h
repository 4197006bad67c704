#pragma once

#include "myotis/core/fields.h"

namespace myotis {

struct SlamSettings {
  /// Without it, nothing is matched, and teammates' frames are joined by their starts alone.
  bool close_loops = true;
  /// The way that one submap covers. Longer ones cost less radio, and bend more with the drift inside them.
  double submap_length_m = 15;
  /// How wrong the start that a UAV was told may be.
  double start_sigma_m = 0.1;
  double start_heading_sigma_deg = 0.8;
  /// The odometry's drift, over what it believes of itself. Higher looks for closures further off.
  double drift_factor = 1;
  /// It asks for at most one of its teammates' submaps in this much of its way.
  double request_spacing_m = 60;

  Fields fields() {
    return {{"close_loops", &close_loops},
            {"submap_length_m", &submap_length_m, 3, 50},
            {"start_sigma_m", &start_sigma_m, 0.01, 100},
            {"start_heading_sigma_deg", &start_heading_sigma_deg, 0.01, 180},
            {"drift_factor", &drift_factor, 0.1, 100},
            {"request_spacing_m", &request_spacing_m, 5, 10000}};
  }
};

}  // namespace myotis
