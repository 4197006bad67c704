#include <gtest/gtest.h>

#include "myotis/core/artifact_class.h"
#include "myotis/core/motion.h"
#include "myotis/core/random.h"
#include "myotis/core/rig.h"

namespace myotis {
namespace {

TEST(Geometry, LogUndoesExp) {
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    const Vec3 turn = random.direction() * random.uniform(0, 3);
    EXPECT_LT((log_rotation(exp_rotation(turn)) - turn).norm(), 1e-9);
  }
}

TEST(Camera, TheLeftCameraCentresWhatLiesFortyDegreesLeft) {
  const Camera left = Rig::x500().colour_cameras[0];
  const Vec3 ahead(std::cos(radians(40)), std::sin(radians(40)), 0);
  EXPECT_LT((*left.project(left.T_body_camera.inverse() * ahead) - Vec2(192, 144)).norm(), 1e-9);
  EXPECT_LT(left.project(left.T_body_camera.inverse() * (ahead + Vec3(0, 0, 0.1)))->y(), 144);
  EXPECT_FALSE(left.project(left.T_body_camera.inverse() * -ahead));
}

TEST(Camera, ProjectUndoesUnprojectThroughAnyLens) {
  Camera camera = Camera::looking(0, 0, 640, 480, radians(80));
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    camera.distortion = LensDistortion({random.uniform(-0.4, 0.2), random.uniform(-0.05, 0.2), random.normal(0.002),
                                        random.normal(0.002), random.uniform(-0.05, 0.2)},
                                       random.uniform(0.9, 1.1));
    const Vec2 pixel(random.uniform(1, 639), random.uniform(1, 479));
    ASSERT_LT((camera.project(3 * camera.unproject(pixel)).value() - pixel).norm(), 1e-4) << i;
  }
}

TEST(Camera, ABarrelLensDoesNotFoldWhatIsBesideItIntoTheImage) {
  Camera camera = Camera::looking(0, 0, 640, 480, radians(60));
  camera.distortion = LensDistortion({-0.25, 0, 0, 0, 0});
  EXPECT_NEAR(camera.project({0.4, 0, 1})->x(), 320 + camera.focal_px * 0.384, 1e-9);
  EXPECT_FALSE(camera.project({2, 0, 1}));  // The polynomial alone gives the image's centre.
}

TEST(Random, NormalHasItsSigmaAndStreamsDiffer) {
  Random random(7);
  double sum_of_squares = 0;
  for (int i = 0; i < 20000; ++i) sum_of_squares += square(random.normal(2));
  EXPECT_NEAR(std::sqrt(sum_of_squares / 20000), 2, 0.04);
  EXPECT_NE(Random(7, 1).bits(), Random(7, 2).bits());
}

TEST(Trajectory, FollowsAParabolaBetweenSamplesAndHoldsItsEnds) {
  const Trajectory trajectory{time_at(1), duration_of(1), {{}, {.position = {1, 0, 0}, .velocity = {2, 0, 0}}}};
  EXPECT_NEAR(trajectory.at(time_at(1.5)).position.x(), 0.25, 1e-12);
  EXPECT_EQ(trajectory.at(time_at(0)).position.x(), 0);
  EXPECT_EQ(trajectory.at(time_at(9)).position.x(), 1);
}

TEST(ArtifactClass, IsFoundByItsName) {
  EXPECT_EQ(artifact_class_named(name_of(ArtifactClass::kCube)), ArtifactClass::kCube);
  EXPECT_FALSE(artifact_class_named("dragon"));
}

}  // namespace
}  // namespace myotis
