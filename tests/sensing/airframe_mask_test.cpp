#include "myotis/sensing/airframe_mask.h"

#include <gmock/gmock.h>

#include "myotis/sensing/depth.h"
#include "myotis/sensing/landing_spot.h"
#include "myotis/sensing/rig_check.h"
#include "myotis/sensing/scan_filter.h"
#include "tests/sensing/test_scene.h"

namespace myotis {
namespace {

class OwnReturns : public testing::Test {
 protected:
  struct Counts {
    double own = 0;
    double near_world = 0;
  };

  /// A scan from `place`, with two legs in it and rotors that flicker in its two lowest rings.
  LidarScan scan_from(const Vec3& place) {
    LidarScan scan = scene_.scan(level_pose(place, 0));
    for (LidarPoint& point : scan.points) {
      const Vec3f ray = point.position.normalized();
      const bool on_leg = std::abs(ray.x()) < 0.03 && ray.z() < -0.05 && ray.z() > -0.4;
      const bool on_blade = ray.z() < -0.66 && std::abs(ray.x() * ray.y()) > 0.2 && scene_.random.chance(0.3);
      const auto range_m = static_cast<float>((on_leg ? 0.36 : 0.43) + scene_.random.normal(0.03));
      if ((on_leg || on_blade) && range_m < point.position.norm()) point = {range_m * ray, 100, TestScene::kStray};
    }
    return scan;
  }

  static Counts count(const LidarScan& scan) {
    const auto is_near_world = [](const LidarPoint& point) {
      return point.offset_s != static_cast<float>(TestScene::kStray) && point.position.norm() < 0.6 &&
             point.position.z() > -0.1;
    };
    return {count_from(scan, TestScene::kStray),
            static_cast<double>(std::ranges::count_if(scan.points, is_near_world))};
  }

  /// The share of each kind that is kept, over some scans.
  Counts kept_at(const Vec3& place, int scans) {
    Counts before;
    Counts after;
    for (int i = 0; i < scans; ++i) {
      LidarScan scan = scan_from(place);
      before = {before.own + count(scan).own, before.near_world + count(scan).near_world};
      filter_scan(scan, Lidar(), {.drop_strays = false}, &mask_);
      after = {after.own + count(scan).own, after.near_world + count(scan).near_world};
    }
    EXPECT_GT(before.own, 30 * scans);
    return {after.own / before.own, after.near_world / before.near_world};
  }

  TestScene scene_;
  AirframeMask mask_{0.38};
};

TEST_F(OwnReturns, AreDroppedFromTheFirstScanAndEvenAgainstAWall) {
  EXPECT_EQ(kept_at({0, 0, 1.5}, 35).own, 0);
  const Counts by_wall = kept_at({0, 1.09, 1.5}, 10);
  EXPECT_LT(by_wall.own, 0.01);
  EXPECT_GT(by_wall.near_world, 0.93);
}

TEST_F(OwnReturns, DoNotTakeInAWallThatItStartsBeside) {
  EXPECT_GT(kept_at({0, 1.09, 0.16}, 20).near_world, 0.93);
  EXPECT_GT(kept_at({0, 1.09, 1.2}, 10).near_world, 0.93);
  EXPECT_EQ(kept_at({0, 0, 1.2}, 5).own, 0);
}

TEST_F(OwnReturns, DoNotTakeInAPoleThatItHoversBy) {
  kept_at({0, 0, 1.5}, 35);
  scene_.rod = {{0.47, 0, 0}, Vec3::UnitZ()};
  EXPECT_GT(kept_at({0, 0, 1.5}, 20).near_world, 0.98);
}

TEST_F(OwnReturns, LeaveTheFloorToBeJudgedAndANearRoofToBeSeen) {
  const Rig rig = Rig::x500();
  const Pose hovering = level_pose({0, 0, 1.2}, 0);
  DepthImage image = scene_.depth(rig.depth_cameras[1], hovering);
  for (int row = 24; row < 30; ++row) std::fill_n(&image.depth_m[row * 80 + 45], 3, 0.4F);
  EXPECT_EQ(detect_landing_spot(image, rig.depth_cameras[1], hovering, {}).verdict, Landability::kUnsafe);
  mask_airframe(image, rig.depth_cameras[1], mask_);
  EXPECT_EQ(std::ranges::count(image.depth_m, kOwnDepth), 18);
  EXPECT_EQ(detect_landing_spot(image, rig.depth_cameras[1], hovering, {}).verdict, Landability::kSafe);

  AirframeMask upward(0.38);
  for (const double gap_m : {0.39, 0.5, 0.6}) {
    DepthImage roof = scene_.depth(rig.depth_cameras[0], level_pose({0, 0, 3 - gap_m}, 0));
    mask_airframe(roof, rig.depth_cameras[0], upward);
    EXPECT_EQ(std::ranges::count(roof.depth_m, kOwnDepth), 0) << gap_m;
  }
}

TEST(RigCheck, NamesALidarThatSeesTheFloorAskewButNotASlopeOrAStone) {
  TestScene scene{.room = corridor_of(6)};
  const auto flaw = [&](double lidar_tilt_deg, const Vec3& up) {
    return lidar_mount_flaw(scene.scan(make_pose({0, 0, 0.16}, exp_rotation({0, radians(lidar_tilt_deg), 0}))),
                            Rig::x500(), up);
  };
  EXPECT_EQ(flaw(4, Vec3::UnitZ()), "");
  EXPECT_THAT(flaw(20, Vec3::UnitZ()), testing::ContainsRegex("sees the floor (19|20|21)°"));
  EXPECT_THAT(flaw(180, Vec3::UnitZ()), testing::ContainsRegex("sees the floor 1[78].°"));
  EXPECT_EQ(flaw(0, Vec3(0.3, 0, 1)), "");
  EXPECT_EQ(flaw(15, exp_rotation({0, radians(-15), 0}) * Vec3::UnitZ()), "");
}

}  // namespace
}  // namespace myotis
