#include "myotis/planning/trajectory/corridor.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

constexpr double kShortestSectionM = 0.04;
constexpr double kLongestSectionM = 0.2;
constexpr double kSamePlaceM = 0.004;
// Less than this cannot be flown, or would never arrive.
constexpr double kNarrowestCorridorM = 0.01;
constexpr double kLowestSpeedLimitMps = 0.05;

CorridorStation station_between(const CorridorStation& from, const Waypoint& to, double share) {
  const Vec3 way = share * (to.position - from.position);
  return {
      {from.position + way, from.heading + share * wrap_angle(to.heading - from.heading),
       std::lerp(from.speed_limit_mps, to.speed_limit_mps, share), std::lerp(from.corridor_m, to.corridor_m, share)},
      from.distance_m + way.norm()};
}

}  // namespace

std::vector<CorridorStation> subsection_path(std::span<const Waypoint> path) {
  std::vector<CorridorStation> stations;
  for (Waypoint next : path) {
    if (!next.position.allFinite() || std::isnan(next.speed_limit_mps + next.corridor_m) ||
        !std::isfinite(next.heading))
      continue;
    next.corridor_m = std::clamp(next.corridor_m, kNarrowestCorridorM, 100.0);
    next.speed_limit_mps = std::clamp(next.speed_limit_mps, kLowestSpeedLimitMps, 100.0);
    if (stations.empty()) stations.push_back({next});
    const CorridorStation last = stations.back();
    const double length_m = (next.position - last.position).norm();
    if (length_m < kSamePlaceM) {
      if (stations.size() == 1) stations.back().position = next.position;
      stations.back().heading = next.heading;
      stations.back().speed_limit_mps = std::min(last.speed_limit_mps, next.speed_limit_mps);
      stations.back().corridor_m = std::min(last.corridor_m, next.corridor_m);
      continue;
    }
    const double section_m =
        std::clamp(std::min(last.corridor_m, next.corridor_m), kShortestSectionM, kLongestSectionM);
    const int sections = static_cast<int>(std::ceil(length_m / section_m));
    for (int i = 1; i <= sections; ++i) stations.push_back(station_between(last, next, 1.0 * i / sections));
  }
  return stations;
}

std::size_t nearest_early_station(std::span<const CorridorStation> stations, const Vec3& point, double reach_m) {
  std::size_t nearest = 0;
  for (std::size_t i = 1; i < stations.size() && stations[i].distance_m <= reach_m; ++i) {
    if ((stations[i].position - point).squaredNorm() < (stations[nearest].position - point).squaredNorm()) nearest = i;
  }
  return nearest;
}

bool within_corridor(std::span<const CorridorStation> stations, const Vec3& point) {
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const CorridorStation& from = stations[i == 0 ? 0 : i - 1];
    const CorridorStation& to = stations[i];
    const Vec3 way = to.position - from.position;
    const double share = i == 0 ? 0 : std::clamp((point - from.position).dot(way) / way.squaredNorm(), 0.0, 1.0);
    const double corridor_m = from.corridor_m + share * (to.corridor_m - from.corridor_m);
    if ((from.position + share * way - point).squaredNorm() <= square(corridor_m)) return true;
  }
  return false;
}

}  // namespace myotis
