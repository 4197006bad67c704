#pragma once

#include <algorithm>
#include <vector>

#include "myotis/core/random.h"
#include "myotis/localization/keyframe.h"
#include "myotis/slam/match/surfel.h"

namespace myotis {

/// Free space as overlapping boxes.
struct MockMine {
  std::vector<Box> passages;

  /// 3 m wide and high, along x or y, with niches of random sizes unless `seed` is 0.
  void dig(const Vec2& from, const Vec2& to, std::uint64_t seed) {
    const auto hollow = [&](const Vec2& a, const Vec2& b, double reach_m, double height_m) {
      const Vec2 low = a.cwiseMin(b).array() - reach_m;
      const Vec2 high = a.cwiseMax(b).array() + reach_m;
      passages.emplace_back(Vec3(low.x(), low.y(), 0), Vec3(high.x(), high.y(), height_m));
    };
    hollow(from, to, 1.5, 3);
    Random random(seed);
    const Vec2 along = (to - from).normalized();
    for (double at_m = 3; seed != 0 && at_m < (to - from).norm(); at_m += random.uniform(4, 9)) {
      const Vec2 place = from + at_m * along;
      hollow(place, place + random.uniform(-5, 5) * along.unitOrthogonal(), random.uniform(1, 2), random.uniform(2, 5));
    }
  }

  double range_along(const Vec3& origin, const Vec3& direction) const {
    double range_m = 0;
    for (bool moved = true; std::exchange(moved, false);) {
      for (const Box& box : passages) {
        if (!box.contains(origin + (range_m + 1e-6) * direction)) continue;
        const Vec3 corner = (direction.array() > 0).select(box.max(), box.min());
        range_m = (corner - origin).cwiseQuotient(direction).minCoeff();
        moved = true;
      }
    }
    return range_m;
  }

  /// In the LiDAR's frame.
  std::vector<Vec3f> scan(const Pose& T_world_lidar, Random& random) const {
    std::vector<Vec3f> points(1200);
    for (Vec3f& point : points) {
      const Vec3 ray = random.direction().cwiseProduct(Vec3(1, 1, 0.5)).normalized();
      const double range_m = range_along(T_world_lidar.translation(), T_world_lidar.linear() * ray);
      point = ((range_m + random.normal(0.02)) * ray).cast<float>();
    }
    return points;
  }

  /// As seen along the line, in `frame`.
  Surfels surfels(const Vec3& from, const Vec3& to, const Pose& T_frame_world, std::uint64_t seed) const {
    Random random(seed);
    std::vector<ViewedPoints> views;
    for (int step = 0; step <= 15; ++step) {
      const Pose T_world_lidar = level_pose(from + (to - from) * step / 15, 0);
      const Eigen::Isometry3f T_frame_lidar = (T_frame_world * T_world_lidar).cast<float>();
      views.push_back({T_frame_lidar.translation(), scan(T_world_lidar, random)});
      for (Vec3f& point : views.back().points) point = T_frame_lidar * point;
    }
    return fit_surfels(views);
  }
};

/// A square of passages, 50 m on a side, from the origin.
inline MockMine ring_mine(std::uint64_t seed = 1) {
  MockMine mine;
  mine.dig({0, 0}, {50, 0}, seed);
  mine.dig({50, 0}, {50, 50}, seed + 100);
  mine.dig({50, 50}, {0, 50}, seed + 200);
  mine.dig({0, 50}, {0, 0}, seed + 300);
  return mine;
}

/// An odometry that flies from corner to corner at 2 m/s.
struct MockFlight {
  struct Step {
    Keyframe keyframe;
    Pose T_world_lidar;
  };

  std::vector<Vec2> corners;
  double start_s = 0;
  /// Of the start that it was told.
  Pose error = Pose::Identity();
  double drift_deg_per_m = 0;
  /// What it believes of its error in each metre.
  double turn_sigma_deg = 0.01;

  std::vector<Step> through(const MockMine& mine) const {
    std::vector<Vec2> places(KeyframePicker::kFirstScans, corners.front());
    for (const Vec2& corner : corners) {
      while ((corner - places.back()).norm() > 0.5)
        places.push_back(places.back() + (corner - places.back()).normalized());
    }
    Random random(static_cast<std::uint64_t>(start_s) + 1);
    std::vector<Step> steps;
    for (const Vec2& place : places) {
      const Pose truth = level_pose({place.x(), place.y(), 1.5}, 0);
      Pose believed = truth * error;
      if (!steps.empty()) {
        const Pose moved = steps.back().T_world_lidar.inverse() * truth;
        believed = steps.back().keyframe.T_map_lidar * moved *
                   level_pose(Vec3::Zero(), radians(drift_deg_per_m) * moved.translation().norm());
      }
      steps.push_back({{.time = time_at(start_s + 0.5 * static_cast<double>(steps.size())),
                        .T_map_lidar = believed,
                        .covariance = pose_covariance(radians(turn_sigma_deg), 0.003),
                        .points = mine.scan(truth, random)},
                       truth});
    }
    return steps;
  }
};

}  // namespace myotis
