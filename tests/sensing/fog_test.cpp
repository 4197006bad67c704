#include <gtest/gtest.h>

#include "myotis/sensing/depth.h"
#include "myotis/sensing/scan_filter.h"
#include "myotis/sensing/solid_ahead.h"
#include "tests/sensing/test_scene.h"

namespace myotis {
namespace {

/// How many of the LiDAR and the two depth cameras say that they are in fog.
int sensors_in_fog(TestScene& scene, const Vec3& position) {
  const Pose pose = flying_at(position, scene.random);
  LidarScan scan = scene.scan(pose);
  int count = static_cast<int>(filter_scan(scan, {}, {}).in_fog);
  for (const DepthCamera& camera : Rig::x500().depth_cameras)
    count += static_cast<int>(depth_in_fog(scene.depth(camera, pose), camera));
  return count;
}

const Box kFogBank = box_of({-6, -20, -20}, {6, 20, 20});
const Box kCavern = box_of({-30, -8, 0}, {30, 8, 9});

TEST(Fog, IsNoticedByEverySensorInsideIt) {
  for (TestScene scene : {TestScene{}, TestScene{.room = corridor_of(2)},
                          TestScene{.room = kCavern, .roughness_m = 0.3}, TestScene{.dust_share = 0.3}}) {
    scene.fog = kFogBank;
    for (const Vec3& position : {Vec3(0, 0, 1), Vec3(5.4, 0, 1), Vec3(2, 0.45, 0.6), Vec3(-3, -0.4, 1.4)}) {
      EXPECT_EQ(sensors_in_fog(scene, position), 3) << position.transpose() << " in " << scene.room.sizes().transpose();
    }
  }
}

TEST(Fog, IsNotSeenInDustInterferenceOrTightPlaces) {
  const std::vector<Box> door{box_of({-0.1, -2, 0}, {0.1, -0.5, 3}), box_of({-0.1, 0.5, 0}, {0.1, 2, 3}),
                              box_of({-0.1, -2, 2}, {0.1, 2, 3})};
  for (TestScene scene :
       {TestScene{.dust_share = 0.6}, TestScene{.stray_share = 0.1}, TestScene{.solids = door},
        TestScene{.room = box_of({-0.6, -0.6, 0}, {0.6, 0.6, 15}), .roughness_m = 0.1},
        TestScene{.roughness_m = 0.3, .stray_share = 0.05}, TestScene{.room = kCavern, .roughness_m = 0.5}}) {
    for (const double height_m : {0.16, 0.5, 1.5}) {
      EXPECT_EQ(sensors_in_fog(scene, {0, 0, height_m}), 0) << height_m << " in " << scene.room.sizes().transpose();
    }
  }
}

TEST(Fog, IsAnObstacleFromOutside) {
  for (const double gap_m : {0.6, 2.0, 6.0}) {
    TestScene scene{.fog = kFogBank};
    const Vec3 position(6 + gap_m, 0, 1.5);
    EXPECT_EQ(sensors_in_fog(scene, position), 0);
    LidarScan scan = scene.scan(level_pose(position, 0));
    const auto at_the_face = [&] {
      return std::ranges::count_if(scan.points, [&](const LidarPoint& point) {
        return point.offset_s == static_cast<float>(TestScene::kFog) && point.position.x() > -gap_m - 1;
      });
    };
    const auto before = static_cast<double>(at_the_face());
    filter_scan(scan, {}, {});
    EXPECT_GT(at_the_face(), 0.8 * before);
  }
}

TEST(Fog, IsDroppedOnRequestAndWhatIsSolidInItStays) {
  TestScene scene{.solids = {box_of({1.5, -0.1, 0}, {1.7, 0.1, 3})}, .fog = kFogBank};
  LidarScan scan = scene.scan(level_pose({0, 0, 1.5}, 0));
  const auto is_fog = [](const LidarPoint& point) { return point.offset_s == static_cast<float>(TestScene::kFog); };
  const auto on_post = [&](const LidarPoint& point) {
    return !is_fog(point) && std::abs(point.position.x() - 1.5) < 0.15 && std::abs(point.position.y()) < 0.12;
  };
  const auto in_mid_air = [&](const LidarPoint& point) { return is_fog(point) && point.position.norm() < 1; };
  const auto post_before = std::ranges::count_if(scan.points, on_post);
  ASSERT_GT(std::ranges::count_if(scan.points, in_mid_air), 2000);
  const ScanReport report = filter_scan(scan, {}, {}, nullptr, FogReturns::kDropped);
  EXPECT_TRUE(report.sees_through_fog);
  EXPECT_GT(report.fog.size(), 1000U);
  EXPECT_LT(std::ranges::count_if(scan.points, in_mid_air), 10);
  EXPECT_GT(std::ranges::count_if(scan.points, on_post), post_before / 4);
}

TEST(Fog, DroppingItTakesNothingFromClearAir) {
  for (TestScene scene :
       {TestScene{.dust_share = 0.6}, TestScene{.stray_share = 0.1}, TestScene{.room = kCavern, .roughness_m = 0.3}}) {
    LidarScan scan = scene.scan(level_pose({0, 0, 1.5}, 0));
    LidarScan same = scan;
    filter_scan(same, {}, {});
    EXPECT_TRUE(filter_scan(scan, {}, {}, nullptr, FogReturns::kDropped).fog.empty());
    EXPECT_EQ(scan.points.size(), same.points.size());
  }
}

/// Flying along -x at y = 0, from inside the bank or from before its face.
int solid_probes(const std::vector<Box>& solids_ahead, double x) {
  TestScene scene{.fog = kFogBank};
  const Vec3 position(x, 0, 1.5);
  for (const Box& solid : solids_ahead) scene.solids.push_back(solid.translated(position));
  LidarScan scan = scene.scan(level_pose(position, 0));
  const std::vector<Vec3f> returns = filter_scan(scan, {}, {}).foggy_returns;
  EXPECT_FALSE(returns.empty());
  int solid = 0;
  for (const double ahead_m : {0.6, 1.2, 1.5}) {
    solid += static_cast<int>(is_solid_ahead(Vec3::Zero(), returns, {-ahead_m, 0, 0}, 0.38));
  }
  return solid;
}

TEST(Fog, IsToldFromWhatIsSolidInIt) {
  const auto jamb = [](double from_y, double to_y) { return box_of({-1, from_y, -2}, {-0.8, to_y, 2}); };
  for (const double x : {6.6, 5.5, 0.0, kFogBank.min().x() + 1}) {
    EXPECT_EQ(solid_probes({}, x), 0) << x;
    EXPECT_EQ(solid_probes({jamb(-2, -0.55), jamb(0.55, 2)}, x), 0) << "a door, from " << x;
    EXPECT_EQ(solid_probes({jamb(-2, 2)}, x), 2) << "a wall, from " << x;
    EXPECT_GE(solid_probes({jamb(0.2, 2)}, x), 1) << "an edge, from " << x;
  }
}

TEST(Fog, IsSeldomTakenForASolidWhereItEndsJustAheadInDust) {
  TestScene scene{.fog = kFogBank, .dust_share = 0.3};
  int solid = 0;
  for (int i = 0; i < 30; ++i) {
    LidarScan scan = scene.scan(level_pose({5.4, 0, 1.5}, 0));
    const std::vector<Vec3f> returns = filter_scan(scan, {}, {}).foggy_returns;
    for (const double ahead_m : {0.9, 1.2, 1.5}) {
      solid += static_cast<int>(is_solid_ahead(Vec3::Zero(), returns, {ahead_m, 0, 0}, 0.38));
    }
  }
  EXPECT_LE(solid, 1);
}

TEST(Fog, BelowTheUavIsNotAroundIt) {
  TestScene scene{.room = kCavern, .fog = box_of({-9, -9, 0}, {9, 9, 3})};
  EXPECT_EQ(sensors_in_fog(scene, {0, 0, 4}), 0);
}

}  // namespace
}  // namespace myotis
