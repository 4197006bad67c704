#include "myotis/mapping/cloud_router.h"

#include <fmt/format.h>

#include <map>

#include "myotis/core/errors.h"
#include "myotis/mapping/cost_field.h"

namespace myotis {
namespace {

constexpr double kCloudChunkM = 8;
/// Beyond this, single precision is too coarse.
constexpr double kFurthestCloudPointM = 1e5;
/// Spheres are grown this far around a stop, and stops lie half as far apart.
constexpr double kCloudGrowthM = 6;
/// Spheres grow at random, so a narrow opening may take more than one try.
constexpr int kGrowthsPerStop = 3;

Box cloud_bounds(std::span<const Vec3f> cloud) {
  Box bounds;
  for (const Vec3f& point : cloud) {
    if (!point.allFinite()) continue;
    if (point.norm() > kFurthestCloudPointM) {
      throw InputError("the cloud reaches over 100 km from the origin; move it there, and give it in metres");
    }
    bounds.extend(point.cast<double>());
  }
  return bounds;
}

/// `map` must clear no space, as the rays that it is given are made up.
void add_cloud_surfaces(std::span<const Vec3f> cloud, DenseMap& map) {
  std::map<BlockIndex, std::vector<Vec3f>> chunks;
  for (const Vec3f& point : cloud) {
    if (point.allFinite()) chunks[BlockIndex::containing(point.cast<double>(), 1 / kCloudChunkM)].push_back(point);
  }
  for (const auto& [index, points] : chunks) {
    map.insert(kCloudChunkM * index.corner() - Vec3::Ones(), points, 2 * kCloudChunkM);
  }
}

}  // namespace

struct CloudRouter::Maps {
  Maps(const Box& bounds, const CloudRouterOptions& options)
      : field(dense, bounds),
        spheres({.min_clearance_m = options.clearance_m,
                 .risk_weight = options.risk_weight,
                 .update_radius_m = kCloudGrowthM},
                field, 1) {}

  bool has_room_at(const Vec3& point) const {
    const double least_m = spheres.graph().settings().min_clearance_m;
    return point.allFinite() && field.within_bounds(point) && field.clearance(point, 2 * least_m) >= least_m;
  }

  void reveal_around(const Vec3& stop) { dense.reveal(stop, kCloudGrowthM + kMaxSphereRadiusM); }

  /// From stop to stop, until each sphere that links up with `inside` lies near one.
  void grow_from(const Vec3& inside) {
    PointIndex visited(kCloudGrowthM);
    for (std::vector<Vec3> stops{inside}; !stops.empty();) {
      const Vec3 stop = stops.back();
      stops.pop_back();
      if (!visited.within(stop, kCloudGrowthM / 2).empty()) continue;
      visited.add(0, stop);
      reveal_around(stop);
      for (int i = 0; i < kGrowthsPerStop; ++i) spheres.update(stop);
      const CostField reach(spheres, KeepOuts::none(), stop, 10 * kCloudGrowthM);
      for (const SphereId id : spheres.graph().centred_within(stop, 2 * kCloudGrowthM)) {
        const Vec3& centre = spheres.graph()[id].centre;
        if (visited.within(centre, kCloudGrowthM / 2).empty() && reach.cost_to(centre)) stops.push_back(centre);
      }
    }
  }

  DenseMap dense{{.free_range_m = 0}};
  ObstacleField field;
  SphereMap spheres;
};

CloudRouter::CloudRouter(std::span<const Vec3f> cloud, const Vec3& inside, const CloudRouterOptions& options) {
  if (!(options.clearance_m >= 0.1 && options.clearance_m <= 2 && options.risk_weight >= 0)) {
    throw InputError("give a clearance_m from 0.1 to 2, and a risk_weight of 0 or more");
  }
  const Box bounds = cloud_bounds(cloud);
  const std::string place = fmt::format("({}, {}, {})", inside.x(), inside.y(), inside.z());
  if (!bounds.contains(inside)) throw InputError(place + " lies outside the cloud; give a place in its free space");
  maps_ = std::make_unique<Maps>(bounds, options);
  add_cloud_surfaces(cloud, maps_->dense);
  maps_->reveal_around(inside);
  if (!maps_->has_room_at(inside)) {
    throw InputError(fmt::format("{} lies within {} m of the cloud or its bounding box; give a place in its free space",
                                 place, options.clearance_m));
  }
  maps_->grow_from(inside);
}

CloudRouter::CloudRouter(CloudRouter&&) noexcept = default;
CloudRouter& CloudRouter::operator=(CloudRouter&&) noexcept = default;
CloudRouter::~CloudRouter() = default;

std::optional<Route> CloudRouter::route(const Vec3& start, const Vec3& goal) const {
  if (!maps_->has_room_at(start) || !maps_->has_room_at(goal)) return std::nullopt;
  return CostField::route(maps_->spheres, KeepOuts::none(), start, goal);
}

}  // namespace myotis
