#pragma once

#include <algorithm>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/rig.h"
#include "myotis/mapping/facet_map.h"
#include "myotis/mapping/keep_outs.h"
#include "myotis/mapping/sphere_map.h"
#include "myotis/mapping/visit_tree.h"

namespace myotis {

inline Box box(double x0, double y0, double z0, double x1, double y1, double z1) {
  // Off the grid, as real walls are.
  const Vec3 skew(0.03, 0.07, 0.05);
  return {Vec3(x0, y0, z0) + skew, Vec3(x1, y1, z1) + skew};
}

/// Overlapping `rooms` cut out of rock, with `solids` in them.
struct HollowWorld {
  std::vector<Box> rooms;
  std::vector<Box> solids;

  double range(const Vec3& origin, const Vec3& direction) const {
    const auto span_of = [&](const Box& of) {
      const Eigen::Array3d a = (of.min() - origin).array() / direction.array();
      const Eigen::Array3d b = (of.max() - origin).array() / direction.array();
      return std::pair(a.min(b).maxCoeff(), a.max(b).minCoeff());
    };
    double range_m = 0;
    for (std::size_t pass = 0; pass < rooms.size(); ++pass) {
      for (const Box& room : rooms) {
        const auto [in, out] = span_of(room);
        if (in <= range_m + 1e-9 && in < out) range_m = std::max(range_m, out);
      }
    }
    for (const Box& solid : solids) {
      const auto [in, out] = span_of(solid);
      if (in > 0 && in < out) range_m = std::min(range_m, in);
    }
    return range_m;
  }

  std::vector<Vec3f> scan(const Vec3& origin, Random& random, int rays = 12000) const {
    std::vector<Vec3f> points;
    for (int ray = 0; ray < rays; ++ray) {
      const Vec3 direction = random.direction();
      points.emplace_back((origin + (range(origin, direction) + random.normal(0.02)) * direction).cast<float>());
    }
    return points;
  }
};

/// A world with the maps of a UAV that has flown through it.
struct MappedWorld {
  explicit MappedWorld(HollowWorld hollow) : world(std::move(hollow)) {}

  void sense(const Vec3& position, int scans = 2) {
    for (int scan = 0; scan < scans; ++scan) dense.insert(position, world.scan(position, random));
  }

  void fly(const std::vector<Vec3>& corners) {
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const Vec3 leg = corners[i] - corners[i - 1];
      const int steps = static_cast<int>(leg.norm() / 1.5) + 1;
      for (int step = 0; step <= steps; ++step) {
        const Vec3 position = corners[i - 1] + leg * step / steps;
        sense(position);
        spheres.update(position);
        facets.update(position);
      }
    }
  }

  HollowWorld world;
  Random random{1};
  DenseMap dense{{}};
  ObstacleField field{dense};
  SphereMap spheres{{}, field, 1};
  FacetMap facets{dense};
  VisitTree visits{Airframe().radius_m};
  KeepOuts keep_outs;
  Rig rig = Rig::x500();
};

/// A corridor 3 m square along x, with a wall at x = 10 that has a door `width_m` wide.
inline HollowWorld corridor_with_door(double width_m) {
  return {{box(0, -1.5, 0, 10, 1.5, 3), box(9, -width_m / 2, 0, 11, width_m / 2, 2), box(10.2, -1.5, 0, 20, 1.5, 3)}};
}

}  // namespace myotis
