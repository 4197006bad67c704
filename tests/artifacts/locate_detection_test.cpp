#include "myotis/artifacts/locate_detection.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

/// A camera turned 40° left, on a body turned 50° left, so that it looks along y at a backpack 5 m away.
class LocateDetection : public testing::Test {
 protected:
  std::optional<LocatedDetection> locate(const MapRaycast& raycast) const {
    return locate_detection(detection_, camera_, T_world_body_, points_, raycast);
  }

  static MapRaycast wall_at(double y) {
    return [y](const Vec3& origin, const Vec3& direction) -> std::optional<Vec3> {
      return origin + direction * (y - origin.y()) / direction.y();
    };
  }
  static std::optional<Vec3> no_map(const Vec3&, const Vec3&) { return std::nullopt; }

  void add_patch(const Vec3& centre, double step_m) {
    for (int i = -3; i <= 3; ++i) {
      for (int j = -3; j <= 3; ++j) points_.emplace_back((centre + step_m * Vec3(i, 0, j)).cast<float>());
    }
  }

  Camera camera_ = Camera::looking(radians(40), 0, 384, 288, radians(90));
  Pose T_world_body_ = level_pose({10, 20, 2}, radians(50));
  Vec3 backpack_{11, 25, 1};
  Detection detection_{ArtifactClass::kBackpack, 0.8, {Vec2(224.4, 173.4), Vec2(236.4, 191.4)}};
  std::vector<Vec3f> points_;
};

TEST_F(LocateDetection, PrefersLidarPointsAndIgnoresThoseOutsideTheBoxOrBehind) {
  add_patch(backpack_, 0.04);
  add_patch({8, 25, 1}, 0.04);
  add_patch({9, 15, 3}, 0.04);
  points_.emplace_back(Vec3f::Constant(NAN));
  const auto found = locate(wall_at(30));
  ASSERT_TRUE(found);
  EXPECT_LT((found->position - backpack_).norm(), 0.02);
  EXPECT_LT((found->seen_from - Vec3(10, 20, 2)).norm(), 1e-9);
  EXPECT_GT(found->size_fit, 0.99);
}

TEST_F(LocateDetection, HonoursLensDistortion) {
  const Vec3 near_the_edge(14.5, 25, 0);
  camera_.distortion = LensDistortion({-0.3, 0.08, 0.002, -0.001, 0});
  const Vec2 pixel = *camera_.project((T_world_body_ * camera_.T_body_camera).inverse() * near_the_edge);
  detection_.box_px = {Vec2(pixel - Vec2(5, 8)), Vec2(pixel + Vec2(5, 8))};
  EXPECT_LT((locate(wall_at(25))->position - near_the_edge).norm(), 0.05);

  add_patch(near_the_edge, 0.02);
  EXPECT_LT((locate(no_map)->position - near_the_edge).norm(), 0.02);
  // The lens squeezes the image here, so the box is wider in the world than its pixels suggest.
  points_ = {(near_the_edge + Vec3(0.19, 0, 0)).cast<float>()};
  EXPECT_TRUE(locate(no_map));

  camera_.distortion.reset();
  EXPECT_FALSE(locate(no_map));
  EXPECT_GT((locate(wall_at(25))->position - near_the_edge).norm(), 0.5);
}

TEST_F(LocateDetection, FallsBackOnMapRays) {
  const auto found = locate(wall_at(25));
  ASSERT_TRUE(found);
  EXPECT_LT((found->position - backpack_).norm(), 0.02);
}

TEST_F(LocateDetection, OneSampleGivesARegularCovarianceThatIsLongestAlongTheRay) {
  points_ = {backpack_.cast<float>()};
  const auto found = locate(no_map);
  ASSERT_TRUE(found);
  EXPECT_GT(found->covariance.determinant(), 1e-5);
  EXPECT_GT(found->covariance(1, 1), 2 * found->covariance(0, 0));
}

TEST_F(LocateDetection, FarBackgroundInTheBoxCountsLittle) {
  add_patch(backpack_, 0.04);
  add_patch({13, 35, -1}, 0.12);
  EXPECT_LT((locate(no_map).value().position - backpack_).norm(), 0.6);
}

TEST_F(LocateDetection, MarksAbsurdSizes) {
  EXPECT_LT(locate(wall_at(21)).value().size_fit, 0.01);
  EXPECT_LT(locate(wall_at(40)).value().size_fit, 0.01);
}

TEST_F(LocateDetection, IgnoresASurfaceTooNearToHoldAnyArtifactThatSmall) {
  EXPECT_FALSE(locate(wall_at(20.1)));
  add_patch({10.04, 20.2, 1.96}, 0.001);
  EXPECT_LT((locate(wall_at(25)).value().position - backpack_).norm(), 0.02);
}

TEST_F(LocateDetection, GivesNothingWithoutASurfaceOrAUsableBox) {
  EXPECT_FALSE(locate(no_map));
  detection_.box_px.max().x() = detection_.box_px.min().x();
  EXPECT_FALSE(locate(wall_at(25)));
  detection_.box_px.max().x() = NAN;
  EXPECT_FALSE(locate(wall_at(25)));
}

}  // namespace
}  // namespace myotis
