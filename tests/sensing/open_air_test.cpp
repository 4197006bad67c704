#include "myotis/sensing/open_air.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

/// The upward camera's view of a shaft 2 m square, black above `lit_m`.
std::vector<Vec3f> air_up_a_shaft(double lit_m) {
  const DepthCamera up = Rig::x500().depth_cameras[0];
  DepthImage image;
  for (int row = 0; row < up.camera.height; ++row) {
    for (int column = 0; column < up.camera.width; ++column) {
      const double depth_m = 1 / up.camera.unproject({column + 0.5, row + 0.5}).head<2>().cwiseAbs().maxCoeff();
      image.depth_m.push_back(depth_m <= lit_m ? static_cast<float>(depth_m) : 0);
    }
  }
  return open_air(image, up, Pose::Identity());
}

TEST(OpenAir, ClearsTheAxisOfAShaftThatOutrunsTheCamera) {
  const std::vector<Vec3f> ends = air_up_a_shaft(8);
  EXPECT_GT(ends.size(), 50);
  for (const Vec3f& end : ends) {
    EXPECT_NEAR(end.z(), 4.4, 0.5);
    EXPECT_LT(end.head<2>().cwiseAbs().maxCoeff(), 0.7);
  }
}

TEST(OpenAir, InfersNothingFromABlackCeilingNearby) { EXPECT_TRUE(air_up_a_shaft(3).empty()); }

TEST(OpenAir, ClearsTheAxisOfACorridorThatOutrunsTheLidar) {
  const Lidar lidar;
  LidarScan scan;
  std::vector<Vec3f> points;
  for (int column = 0; column < lidar.columns; ++column) {
    for (int ring = 0; ring < lidar.rings; ++ring) {
      const double elevation = lidar.vertical_fov * (ring / (lidar.rings - 1.0) - 0.5);
      const Vec3 ray =
          exp_rotation({0, 0, 2 * kPi * column / lidar.columns}) * Vec3(std::cos(elevation), 0, std::sin(elevation));
      const double range_m = 1.5 / ray.tail<2>().cwiseAbs().maxCoeff();
      if (range_m > lidar.max_range_m) continue;
      points.emplace_back((range_m * ray).cast<float>());
      scan.points.push_back({points.back()});
    }
  }
  const std::vector<Vec3f> ends = open_air(scan, lidar, points, Vec3::Zero());
  EXPECT_GE(ends.size(), 16);
  for (const Vec3f& end : ends) {
    EXPECT_GT(std::abs(end.x()), 10);
    EXPECT_LT(end.tail<2>().norm(), 0.6);
  }
}

}  // namespace
}  // namespace myotis
