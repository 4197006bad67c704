#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/core/readings.h"
#include "myotis/core/rig.h"

namespace myotis {

inline Box box_of(const Vec3& min, const Vec3& max) { return {min, max}; }
inline Box corridor_of(double side_m) { return box_of({-60, -side_m / 2, 0}, {60, side_m / 2, side_m}); }

/// The inside of a box, with things in it, as a LiDAR and a depth camera see it.
struct TestScene {
  /// What a LiDAR point came from. It travels in the point's `offset_s`.
  enum Source { kWall, kRod, kDust, kStray, kFog };
  /// 3 cm thick, and endless.
  struct Rod {
    Vec3 point;
    Vec3 direction;
  };
  struct Hit {
    double range_m = 0;
    Source source = kWall;
  };

  Box room = corridor_of(3);
  /// The height of the lumps on the walls.
  double roughness_m = 0;
  std::vector<Box> solids;
  std::optional<Rod> rod;
  std::optional<Box> fog;
  double dust_share = 0;
  double stray_share = 0;
  /// Where the rays lie within their columns.
  double column_phase = 0;
  Random random{1};

  /// The distances at which a ray enters and leaves a box.
  static Vec2 crossing(const Box& box, const Vec3& from, const Vec3& direction) {
    Vec2 span(0, 1e9);
    for (int i = 0; i < 3; ++i) {
      const double a = (box.min()[i] - from[i]) / (direction[i] + 1e-12);
      const double b = (box.max()[i] - from[i]) / (direction[i] + 1e-12);
      span = {std::max(span[0], std::min(a, b)), std::min(span[1], std::max(a, b))};
    }
    return span;
  }

  Hit cast(const Vec3& from, const Vec3& direction) {
    Hit hit{crossing(room, from, direction)[1]};
    if (roughness_m > 0) {
      const Vec3 p = from + hit.range_m * direction;
      hit.range_m += roughness_m *
                     (std::sin(4 * p.x() + 3 * p.z()) * std::sin(5 * p.y() - 2 * p.z()) + 0.3 * std::sin(17 * p.sum()));
    }
    for (const Box& solid : solids) {
      const Vec2 span = crossing(solid, from, direction);
      if (span[0] < span[1]) hit.range_m = std::min(hit.range_m, span[0]);
    }
    if (rod) {
      const Vec3 normal = direction.cross(rod->direction);
      const double range_m = (rod->point - from).cross(rod->direction).dot(normal) / normal.squaredNorm();
      if (std::abs((rod->point - from).dot(normal.normalized())) < 0.015 && range_m > 0 && range_m < hit.range_m)
        hit = {range_m, kRod};
    }
    if (fog) {
      const Vec2 span = crossing(*fog, from, direction).cwiseMin(hit.range_m);
      if (span[0] < span[1] && random.chance(0.65)) hit = {random.uniform(span[0], span[1]), kFog};
    }
    return hit;
  }

  LidarScan scan(const Pose& T_world_lidar) {
    const Lidar lidar;
    LidarScan sweep;
    for (int column = 0; column < lidar.columns; ++column) {
      const double azimuth = 2 * kPi * (column + column_phase) / lidar.columns;
      for (int ring = 0; ring < lidar.rings; ++ring) {
        const double elevation = lidar.vertical_fov * (ring / (lidar.rings - 1.0) - 0.5);
        const Vec3 ray(std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth),
                       std::sin(elevation));
        Hit hit = cast(T_world_lidar.translation(), T_world_lidar.linear() * ray);
        if (random.chance(stray_share)) hit = {random.uniform(lidar.min_range_m, lidar.max_range_m), kStray};
        if (random.chance(dust_share)) hit = {random.uniform(0.3, 3), kDust};
        hit.range_m += random.normal(0.03);
        if (hit.range_m < lidar.min_range_m || hit.range_m > lidar.max_range_m) continue;
        const double intensity = hit.source == kDust ? random.uniform(1, 25) : hit.range_m < 5.2 ? 41 : 10;
        sweep.points.push_back(
            {(hit.range_m * ray).cast<float>(), static_cast<float>(intensity), static_cast<float>(hit.source)});
      }
    }
    return sweep;
  }

  DepthImage depth(const DepthCamera& camera, const Pose& T_world_body) {
    const Pose T_world_camera = T_world_body * camera.camera.T_body_camera;
    DepthImage image;
    for (int row = 0; row < camera.camera.height; ++row) {
      for (int column = 0; column < camera.camera.width; ++column) {
        const Vec3 ray = camera.camera.unproject({column + 0.5, row + 0.5}).normalized();
        const double depth_m = ray.z() * cast(T_world_camera.translation(), T_world_camera.linear() * ray).range_m *
                               (1 + random.normal(0.01));
        image.depth_m.push_back(depth_m < 0.2 || depth_m > camera.max_range_m ? 0 : static_cast<float>(depth_m));
      }
    }
    return image;
  }
};

inline double count_from(const LidarScan& scan, TestScene::Source source) {
  return static_cast<double>(std::ranges::count(scan.points, static_cast<float>(source), &LidarPoint::offset_s));
}

/// At any heading, and tilted by up to 12°.
inline Pose flying_at(const Vec3& position, Random& random) {
  const Vec3 tilt(random.uniform(-0.15, 0.15), random.uniform(-0.15, 0.15), 0);
  return make_pose(position, exp_rotation({0, 0, random.uniform(-kPi, kPi)}) * exp_rotation(tilt));
}

}  // namespace myotis
