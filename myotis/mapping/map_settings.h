#pragma once

#include "myotis/core/fields.h"

namespace myotis {

struct DenseMapSettings {
  double cell_m = 0.2;
  /// LiDAR returns further away than this mark nothing as occupied.
  double hit_range_m = 20;
  /// Rays clear space this far.
  double free_range_m = 15;

  Fields fields() {
    return {
        {"cell_m", &cell_m, 0.1, 0.4}, {"hit_range_m", &hit_range_m, 2, 50}, {"free_range_m", &free_range_m, 2, 50}};
  }
};

struct SphereMapSettings {
  /// The least clearance of any route: half the width of the narrowest opening that the UAV will try. Unless it is
  /// given, it follows the vehicle's radius.
  double min_clearance_m = 0.45;
  /// c in a route's cost L + c·R: higher takes longer ways round narrow places.
  double risk_weight = 1.5;
  /// Spheres within this distance of the UAV follow the dense map.
  double update_radius_m = 16;
  /// New spheres tried in each update.
  int samples = 160;

  Fields fields() {
    return {{"min_clearance_m", &min_clearance_m, 0.1, 2},
            {"risk_weight", &risk_weight, 0, 100},
            {"update_radius_m", &update_radius_m, 4, 25},
            {"samples", &samples, 10, 10000}};
  }
};

struct AnchoringSettings {
  /// What belongs to an anchor is moved once it lies this far from where the solution has it.
  double least_move_m = 0.15;
  /// Within this of where it was first mapped, it is put back there: that is where the odometry, which finds its old
  /// planes again, will see it.
  double odometry_reach_m = 0.3;

  Fields fields() {
    return {{"least_move_m", &least_move_m, 0.01, 2}, {"odometry_reach_m", &odometry_reach_m, 0.01, 2}};
  }
};

}  // namespace myotis
