#include "myotis/localization/lidar/scan_locator.h"

#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

/// A LiDAR at rest in a hall that it has mapped well.
class Leap : public testing::Test {
 protected:
  Leap() {
    for (int i = 0; i < 8; ++i) locator_.add_features({kPlace, scan()});
  }

  std::vector<Vec3f> scan() {
    std::vector<Vec3f> points;
    for (const LidarPoint& point : sensors_.scan(test_hall(), 1).points) points.push_back(point.position);
    return evenly_picked(points, 2500);
  }

  /// As if the match from `predicted` had ended at `found`.
  std::optional<Pose> review(const Vec3& predicted, const Vec3& found) {
    const std::vector<Vec3f> points = evenly_picked(scan(), 400);
    found_ = locator_.refine(points, level_pose(found, 0), {level_pose(found, 0), 1e-4, 1e-3});
    return locator_.review_leap(points, {level_pose(predicted, 0), 0.05, 0.1}, found_);
  }

  static inline const Vec3 kPlace{1, 0, 1.5};
  static inline const Vec3 kAside = kPlace + Vec3(0.8, 0.7, 0.5);
  TestSensors sensors_{[](double) { return level_pose(kPlace, 0); }};
  PlaneMap planes_{1, 0.03};
  ScanLocator locator_{0.03, planes_};
  FeatureAlignment found_;
};

TEST_F(Leap, ThatFitsTheMapNoBetterIsUndone) {
  EXPECT_FALSE(review(kPlace, kAside));
  EXPECT_LT((found_.T_map_lidar.translation() - kPlace).norm(), 0.05);
}

TEST_F(Leap, OntoTheOlderMapIsKeptAndToldFromMotion) {
  locator_.add_features({kAside, evenly_picked(scan(), 2500)});
  EXPECT_LT((review(kAside, kPlace).value().translation() - kAside).norm(), 0.1);
  EXPECT_LT((found_.T_map_lidar.translation() - kPlace).norm(), 0.1);
}

TEST_F(Leap, ThatThePreviousScanBearsOutIsMotion) {
  EXPECT_FALSE(review(kAside, kPlace));
  EXPECT_LT((found_.T_map_lidar.translation() - kPlace).norm(), 0.05);
}

}  // namespace
}  // namespace myotis
