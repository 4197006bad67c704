#include "myotis/sensing/depth.h"

#include <gtest/gtest.h>

#include "myotis/sensing/landing_spot.h"
#include "tests/sensing/test_scene.h"

namespace myotis {
namespace {

DepthCamera downward_camera() { return Rig::x500().depth_cameras[1]; }
TestScene open_floor() { return {.room = box_of({-30, -30, 0}, {30, 30, 30})}; }

LandingSpot look_down(TestScene& scene, const Pose& pose) {
  return detect_landing_spot(scene.depth(downward_camera(), pose), downward_camera(), pose, {});
}

TEST(DepthPoints, AreTheValidPixelsInTheWorld) {
  const DepthCamera camera = downward_camera();
  TestScene scene = open_floor();
  const Pose pose = flying_at({3, 4, 2}, scene.random);
  DepthImage image = scene.depth(camera, pose);
  image.depth_m[0] = 0;
  image.depth_m[1] = std::nanf("");
  image.depth_m[2] = INFINITY;
  const std::vector<Vec3f> points = depth_points(image, camera, pose);
  ASSERT_EQ(points.size(), 80 * 60 - 3);
  for (int i = 3; i < 80 * 60; ++i) {
    const int row = i / 80;
    const Vec3 in_camera = image.depth_m[i] * camera.camera.unproject({i % 80 + 0.5, row + 0.5});
    ASSERT_LT((pose * camera.camera.T_body_camera * in_camera - points[i - 3].cast<double>()).norm(), 1e-4);
    ASSERT_NEAR(points[i - 3].z(), 0, 0.1);
  }
  EXPECT_EQ(depth_points(image, camera, pose, 4).size(), 20 * 15);
  image.depth_m.pop_back();
  EXPECT_TRUE(depth_points(image, camera, pose).empty());
}

TEST(LandingSpot, AFlatFloorIsSafeFromAnyUsefulHeightAndTilt) {
  TestScene scene = open_floor();
  for (int i = 0; i < 100; ++i) {
    const Pose pose = flying_at({3, 4, scene.random.uniform(0.7, 4)}, scene.random);
    const LandingSpot spot = look_down(scene, pose);
    ASSERT_EQ(spot.verdict, Landability::kSafe) << pose.translation().z();
    EXPECT_NEAR(spot.position.z(), 0, 0.02);
    EXPECT_LT((spot.position - pose.translation()).cross(pose.linear().col(2)).norm(), 1e-6);
    EXPECT_LT(spot.slope, radians(4));
  }
}

TEST(LandingSpot, TheSlopeIsJudgedAgainstGravity) {
  TestScene scene = open_floor();
  const Pose pose = level_pose({0, 0, 1.5}, 1);
  const DepthImage image = scene.depth(downward_camera(), pose);
  for (const double slope_deg : {10.0, 14.0}) {
    const Pose tilted = make_pose(Vec3::Zero(), exp_rotation({radians(slope_deg), 0, 0})) * pose;
    const LandingSpot spot = detect_landing_spot(image, downward_camera(), tilted, {});
    EXPECT_NEAR(degrees(spot.slope), slope_deg, 0.5);
    EXPECT_EQ(spot.verdict, slope_deg < 12 ? Landability::kSafe : Landability::kUnsafe);
  }
}

TEST(LandingSpot, RailsStonesPostsAndStepsAreUnsafeButNotBesideTheSquare) {
  for (const Box& solid : {box_of({-9, 0.2, 0}, {9, 0.27, 0.15}), box_of({0.1, 0.1, 0}, {0.35, 0.35, 0.12}),
                           box_of({0.1, 0, 0}, {0.15, 0.05, 0.4}), box_of({0.1, -9, 0}, {9, 9, 0.2})}) {
    for (const double height_m : {1.0, 1.5, 2.5}) {
      TestScene scene = open_floor();
      scene.solids = {solid};
      EXPECT_EQ(look_down(scene, level_pose({0, 0, height_m}, 0.3)).verdict, Landability::kUnsafe)
          << solid.max().transpose() << " from " << height_m;
      EXPECT_EQ(look_down(scene, level_pose({-0.6, -0.6, height_m}, 0)).verdict, Landability::kSafe);
    }
  }
}

TEST(LandingSpot, CannotTellFromTooLowOrTooHighOrWithReturnsMissing) {
  TestScene scene = open_floor();
  for (const double height_m : {0.16, 0.5, 5.0, 12.0}) {
    EXPECT_EQ(look_down(scene, level_pose({0, 0, height_m}, 0)).verdict, Landability::kUnknown) << height_m;
  }
  const Pose pose = level_pose({0, 0, 1}, 0);
  DepthImage image = scene.depth(downward_camera(), pose);
  for (int row = 12; row < 26; ++row) std::fill_n(&image.depth_m[row * 80 + 25], 14, std::nanf(""));
  EXPECT_EQ(detect_landing_spot(image, downward_camera(), pose, {}).verdict, Landability::kUnknown);
  EXPECT_EQ(detect_landing_spot({}, downward_camera(), pose, {}).verdict, Landability::kUnknown);
}

}  // namespace
}  // namespace myotis
