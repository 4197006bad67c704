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
  /// Fog all round the LiDAR. Fog to one side does not count.
  bool in_fog = false;
  /// Empty unless there is fog in some direction. Then all returns, as the few rays that get through it pass for
  /// strays.
  std::vector<Vec3f> foggy_returns;
  /// A sample of the nearer returns that were dropped as fog, in any direction.
  std::vector<Vec3f> fog;
  /// In fog, enough rays get through to show what is solid.
  bool sees_through_fog = false;
};

/// Foliage and nets pass for fog, so it is dropped only by whoever keeps a FogMap.
enum class FogReturns { kKept, kDropped };

/// Drops non-finite points, dust, stray returns and, given a mask, the vehicle's own. The points may come in any order,
/// and keep it.
ScanReport filter_scan(LidarScan& scan, const Lidar& lidar, const ScanFilterSettings& settings,
                       AirframeMask* airframe = nullptr, FogReturns fog = FogReturns::kKept);

}  // namespace myotis
