#pragma once

#include "myotis/core/fields.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

class AirframeMask;

struct ScanFilterSettings {
  /// A return nearer than this, and no brighter than `dust_intensity`, is dust. Use 0 for a LiDAR without intensities.
  double dust_range_m = 5;
  double dust_intensity = 30;
  /// Needs every ray of the rig's LiDAR: turn it off for scans that were thinned out.
  bool drop_strays = true;

  Fields fields() {
    return {{"dust_range_m", &dust_range_m, 0, 20}, {"dust_intensity", &dust_intensity}, {"drop_strays", &drop_strays}};
  }
};

/// How many points of each kind were dropped, and what the scan says about the air.
struct ScanReport {
  int non_finite = 0;
  int dust = 0;
  int strays = 0;
  /// Fog all round the LiDAR. Fog to one side does not count, and stays in the scan as an obstacle.
  bool in_fog = false;
  /// Empty unless there is fog in some direction. Then all returns, as the few rays that get through it pass for
  /// strays.
  std::vector<Vec3f> foggy_returns;
};

/// Drops non-finite points, dust, stray returns and, given a mask, the vehicle's own. The points may come in any order,
/// and keep it.
ScanReport filter_scan(LidarScan& scan, const Lidar& lidar, const ScanFilterSettings& settings,
                       AirframeMask* airframe = nullptr);

}  // namespace myotis
