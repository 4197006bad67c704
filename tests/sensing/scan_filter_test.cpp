#include "myotis/sensing/scan_filter.h"

#include <gtest/gtest.h>

#include "myotis/sensing/range_image.h"
#include "tests/sensing/test_scene.h"

namespace myotis {
namespace {

const Vec3 kMidCorridor(0, 0, 1.5);

LidarScan filtered(LidarScan scan) {
  filter_scan(scan, {}, {});
  return scan;
}

double share_kept(const LidarScan& scan, TestScene::Source source) {
  return count_from(filtered(scan), source) / count_from(scan, source);
}

TEST(RangeImage, GivesEachRayItsOwnCellWhereverTheColumnsBegin) {
  for (const double phase : {0.0, 0.3, 0.5}) {
    TestScene scene{.room = box_of({-5, -5, -5}, {5, 5, 5}), .column_phase = phase};
    const LidarScan scan = scene.scan(Pose::Identity());
    const RangeImage image(scan.points, {});
    ASSERT_EQ(scan.points.size(), 512 * 32);
    for (int i = 0; i < 512 * 32; ++i) {
      const int cell = image.cells()[i];
      ASSERT_EQ(cell, image.cell(i % 32, (image.column_of(image.cells()[0]) + i / 32) % 512));
      ASSERT_NEAR(image.ranges_m()[cell], scan.points[i].position.norm(), 1e-5);
    }
  }
}

TEST(FilterScan, DropsWhatIsNotFiniteAndSurvivesOddPoints) {
  LidarScan scan;
  EXPECT_FALSE(filter_scan(scan, {}, {}).in_fog);
  const float nan = std::nanf("");
  scan.points = {{{nan, 1, 1}, 50},    {{1, 1, INFINITY}, 50}, {{1, 1, 1}, nan},
                 {{1, 1, 1}, 50, nan}, {{1e30F, 0, 0}, 50},    {{0, 0, 0}, 50},
                 {{0, 0, 9}, 50},      {{0, 0, -9}, 50},       {{-1e18F, -0.0F, 0}, 50}};
  EXPECT_EQ(filter_scan(scan, {}, {}).non_finite, 5);
}

TEST(FilterScan, DropsDustAndKeepsDimWallsFarAway) {
  TestScene scene{.dust_share = 0.3};
  LidarScan scan = scene.scan(level_pose(kMidCorridor, 0));
  const LidarScan raw = scan;
  EXPECT_EQ(filter_scan(scan, {}, {}).dust, count_from(raw, TestScene::kDust));
  EXPECT_EQ(count_from(scan, TestScene::kDust), 0);
  EXPECT_GT(share_kept(raw, TestScene::kWall), 0.99);
}

TEST(FilterScan, KeepsFloorsAndWallsAtGrazingAngles) {
  Random random(1);
  for (TestScene scene : {TestScene{}, TestScene{.room = corridor_of(2)}, TestScene{.roughness_m = 0.2},
                          TestScene{.room = box_of({-60, -60, 0}, {60, 60, 3})}}) {
    const LidarScan scan = scene.scan(flying_at({0, 0.4, 0.8}, random));
    EXPECT_GT(share_kept(scan, TestScene::kWall), 0.995);
  }
}

TEST(FilterScan, DropsInterference) {
  Random random(2);
  for (const double share : {0.01, 0.05}) {
    TestScene scene{.stray_share = share};
    double strays = 0;
    double left = 0;
    for (int i = 0; i < 10; ++i) {
      const Pose pose = flying_at(kMidCorridor, random);
      const LidarScan scan = scene.scan(pose);
      strays += count_from(scan, TestScene::kStray);
      EXPECT_GT(share_kept(scan, TestScene::kWall), 0.995);
      // A stray that falls on a wall does no harm.
      for (const LidarPoint& point : filtered(scan).points) {
        const Vec3 place = pose * point.position.cast<double>();
        if (std::abs((place - kMidCorridor).tail<2>().cwiseAbs().maxCoeff() - 1.5) > 0.3) ++left;
      }
    }
    EXPECT_LT(left, 0.3 * share * strays);
  }
}

TEST(FilterScan, KeepsRodsAtAnyAngle) {
  Random random(3);
  for (const Vec3& direction :
       {Vec3(0, 1, 0), Vec3(0, 0, 1), Vec3(0, 1, 1), Vec3(0, 3, 1), Vec3(1, 1, 0), Vec3(1, 1, 1)}) {
    for (const double distance_m : {1.0, 3.0, 6.0, 10.0}) {
      SCOPED_TRACE(testing::Message() << direction.transpose() << " at " << distance_m);
      TestScene scene{.rod = {{{distance_m, 0, 1.4}, direction.normalized()}}, .stray_share = 0.01};
      double returns = 0;
      double kept = 0;
      for (int i = 0; i < 6; ++i) {
        const LidarScan scan = scene.scan(flying_at(kMidCorridor + random.normal3(0.1), random));
        if (count_from(scan, TestScene::kRod) < 2) continue;
        returns += count_from(scan, TestScene::kRod);
        kept += count_from(filtered(scan), TestScene::kRod);
      }
      EXPECT_GE(kept, (distance_m < 7 ? 0.9 : 0.7) * returns);
    }
  }
}

TEST(FilterScan, DoesNotDependOnTheOrderOfPoints) {
  TestScene scene{.dust_share = 0.1, .stray_share = 0.05};
  const LidarScan scan = scene.scan(level_pose(kMidCorridor, 1));
  LidarScan shuffled = scan;
  for (std::size_t i = shuffled.points.size(); i > 1; --i)
    std::swap(shuffled.points[i - 1], shuffled.points[scene.random.index(i)]);
  EXPECT_EQ(filtered(shuffled).points.size(), filtered(scan).points.size());
  EXPECT_EQ(count_from(filtered(shuffled), TestScene::kStray), count_from(filtered(scan), TestScene::kStray));
}

TEST(ScanFilter, LetsNoStrayThroughABlackWall) {
  TestScene scene{.stray_share = 0.05};
  const auto faces_black = [](const LidarPoint& point) { return point.position.normalized().y() > 0.7F; };
  const auto amid_black = [](const LidarPoint& point) { return point.position.normalized().y() > 0.8F; };
  std::ptrdiff_t before = 0;
  std::ptrdiff_t after = 0;
  for (int i = 0; i < 20; ++i) {
    LidarScan scan = scene.scan(level_pose({0, 0, 1.5}, 0));
    std::erase_if(scan.points, [&](const LidarPoint& point) {
      return faces_black(point) && point.offset_s == static_cast<float>(TestScene::kWall);
    });
    before += std::ranges::count_if(scan.points, amid_black);
    filter_scan(scan, {}, {});
    after += std::ranges::count_if(scan.points, amid_black);
  }
  EXPECT_GT(before, 1000);
  EXPECT_LE(after, 3);
}

}  // namespace
}  // namespace myotis
