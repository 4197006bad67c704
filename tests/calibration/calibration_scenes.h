#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "myotis/calibration/checkerboard.h"
#include "myotis/core/camera.h"
#include "myotis/core/random.h"

namespace myotis {

/// A box, seen from outside or from within.
struct SceneBlock {
  Pose T_world_block;
  Vec3 size_m;
};
using BlockScene = std::vector<SceneBlock>;

inline SceneBlock block_at(const Vec3& centre, const Vec3& size_m) { return {level_pose(centre, 0), size_m}; }

/// 14 m by 9 m, with its floor at z = -1.5, a pillar and crates.
inline BlockScene furnished_hall() {
  return {block_at({1, 0.5, 0.5}, {14, 9, 4}), block_at({-3, 2.5, 0.5}, {1, 1, 4}),
          block_at({6.5, -3, -0.5}, {2, 2, 2}), block_at({-4.5, -3, -0.5}, {3, 2, 2})};
}

/// The default LiDAR: 32 rings over 90°, 512 columns, 3 cm of noise, 50 m of range.
inline std::vector<Vec3f> scan_of(const BlockScene& scene, const Pose& T_world_lidar, Random& random) {
  std::vector<Pose> T_block_lidars;
  for (const SceneBlock& block : scene) T_block_lidars.push_back(block.T_world_block.inverse() * T_world_lidar);
  std::vector<Vec3f> points;
  for (int i = 0; i < 32 * 512; ++i) {
    const double elevation = radians(-45 + 90.0 * (i % 32) / 31);
    const double azimuth = 2 * kPi * (i - i % 32) / (32 * 512);
    const Vec3 ray(std::cos(azimuth) * std::cos(elevation), std::sin(azimuth) * std::cos(elevation),
                   std::sin(elevation));
    double range_m = INFINITY;
    for (std::size_t j = 0; j < scene.size(); ++j) {
      const Vec3 direction = T_block_lidars[j].linear() * ray;
      const Vec3 middle = -T_block_lidars[j].translation().cwiseQuotient(direction);
      const Vec3 half = scene[j].size_m.cwiseQuotient(2 * direction.cwiseAbs());
      const double enter_m = (middle - half).maxCoeff();
      const double leave_m = (middle + half).minCoeff();
      if (enter_m < leave_m && leave_m > 0) range_m = std::min(range_m, enter_m > 0 ? enter_m : leave_m);
    }
    points.emplace_back((ray * (range_m < 50 ? range_m + random.normal(0.03) : NAN)).cast<float>());
  }
  return points;
}

/// A camera with a barrel lens, 40° left of a LiDAR's x axis, and a board on a stand.
struct BoardRig {
  Checkerboard board{.columns = 7, .rows = 5, .square_m = 0.11};
  Vec2 size_m{1.0, 0.8};
  Camera camera = Camera::looking(radians(40), radians(-4), 640, 480, radians(80));

  BoardRig() {
    camera.centre_px += Vec2(6, -4);
    camera.distortion = LensDistortion({-0.2, 0.05, 0.001, -0.002, 0}, 1.01);
    camera.T_body_camera.translation() = Vec3(0.15, 0.08, -0.1);
  }

  const Pose& T_lidar_camera() const { return camera.T_body_camera; }

  /// T_camera_board somewhere in view.
  static Pose any_board_pose(Random& random) {
    const Vec3 direction{random.uniform(-0.5, 0.5), random.uniform(-0.25, 0.05), 1};
    const Vec3 tilt{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5), 0};
    const double roll = random.uniform(0.3, 1.2) + (random.chance(0.5) ? kPi / 2 : 0);
    return make_pose(direction.normalized() * random.uniform(1.5, 3), exp_rotation(tilt) * exp_rotation({0, 0, roll}));
  }

  /// The hall, the board on a pole, and a bare panel of the board's size behind the LiDAR.
  std::vector<Vec3f> cloud(const Pose& T_camera_board, Random& random) const {
    const Pose T_lidar_board = T_lidar_camera() * T_camera_board;
    BlockScene scene = furnished_hall();
    scene.push_back({T_lidar_board, {size_m.x(), size_m.y(), 0.002}});
    scene.push_back(block_at(T_lidar_board * Vec3(0, 0, 0.05) - Vec3(0, 0, 1.3), {0.03, 0.03, 2}));
    scene.push_back(block_at({-2, -0.5, 0}, {0.002, size_m.x(), size_m.y()}));
    return scan_of(scene, Pose::Identity(), random);
  }

  /// What a perfect search would find in a photograph, with noise.
  BoardPhoto corners(const Pose& T_camera_board, Random& random) const {
    BoardPhoto photo{camera.width, camera.height};
    for (const Vec3& corner : board.corners()) {
      photo.corners_px.emplace_back(camera.project(T_camera_board * corner).value() + random.normal3(0.15).head<2>());
    }
    return photo;
  }

  /// A noisy PGM file. Edges are blurred over about a pixel.
  std::string photograph(const Pose& T_camera_board, Random& random) {
    for (int i = static_cast<int>(rays_.size()); i < camera.width * camera.height; ++i) {
      const auto [row, column] = std::div(i, camera.width);
      rays_.push_back(camera.unproject({column + 0.5, row + 0.5}));
    }
    const Pose T_board_camera = T_camera_board.inverse();
    std::string file = fmt::format("P5\n{} {}\n255\n", camera.width, camera.height);
    for (const Vec3& ray : rays_) {
      const Vec3 direction = T_board_camera.linear() * ray;
      const double depth_m = -T_board_camera.translation().z() / direction.z();
      const Vec2 point = (T_board_camera.translation() + depth_m * direction).head<2>();
      const bool on_board = depth_m > 0 && (point.cwiseAbs() - size_m / 2).maxCoeff() < 0;
      const double shade = on_board ? shade_at(point, depth_m / camera.focal_px) : 0;
      file += static_cast<char>(static_cast<int>(125 + 90 * shade + random.uniform(-5, 5)));
    }
    return file;
  }

 private:
  double shade_at(const Vec2& point, double pixel_m) const {
    const Vec2 half_squares = Vec2(board.columns + 1, board.rows + 1) / 2;
    const Vec2 squares = point / board.square_m;
    if ((squares.cwiseAbs() - half_squares).maxCoeff() > 0) return 1;
    const auto wave = [&](double at) {
      return std::clamp(std::sin(kPi * at) * board.square_m / (kPi * pixel_m), -1.0, 1.0);
    };
    return wave(squares.x() + half_squares.x()) * wave(squares.y() + half_squares.y());
  }

  std::vector<Vec3> rays_;
};

}  // namespace myotis
