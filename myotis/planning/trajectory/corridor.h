#pragma once

#include <span>
#include <vector>

#include "myotis/planning/trajectory/waypoint.h"

namespace myotis {

/// A place on the path.
struct CorridorStation : Waypoint {
  double distance_m = 0;
};

/// Cuts each leg of the path into sections, the shorter the narrower its corridor. Waypoints that are not finite are
/// skipped, and ones that nearly coincide are merged.
std::vector<CorridorStation> subsection_path(std::span<const Waypoint> path);

/// The index of the station nearest to `point` among those within `reach_m` of the path's start.
std::size_t nearest_early_station(std::span<const CorridorStation> stations, const Vec3& point, double reach_m);

/// Whether `point` lies within the corridor along these stations.
bool within_corridor(std::span<const CorridorStation> stations, const Vec3& point);

}  // namespace myotis
