#include <gtest/gtest.h>

#include "myotis/localization/scan_matching.h"
#include "myotis/localization/scan_sample.h"
#include "myotis/localization/tracked_scan.h"
#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

/// What the map makes of the bias on a pass through the hall, mapped at the true poses.
double range_bias_found_m(float bias_m) {
  PlaneMap map(1, 0.03);
  TestSensors sensors;
  for (int i = 0; i < 120; ++i) {
    Pose T_map_lidar = level_pose({0.12 * i - 3, 0, 1 + 0.2 * std::sin(i)}, 0.1 * i);
    sensors.path = [&](double) { return T_map_lidar; };
    LidarScan scan = sensors.scan(test_hall(), 0);
    for (LidarPoint& point : scan.points) point.position += bias_m * point.position.normalized();
    const PlacedScan placed = placed_scan(sample_scan(scan, sensors.lidar, 3000, sensors.random), {}, T_map_lidar);
    map.range_bias().learn(match_scan(placed, map, pose_covariance(0.002, 0.02)).range_bias);
    map.insert(placed);
  }
  return map.range_bias().value_m();
}

TEST(RangeBias, ShowsAsSurfacesAreSeenFromNewAngles) {
  EXPECT_NEAR(range_bias_found_m(0), 0, 0.005);
  EXPECT_NEAR(range_bias_found_m(0.04F), 0.04, 0.02);
  EXPECT_NEAR(range_bias_found_m(-0.04F), -0.04, 0.02);
}

}  // namespace
}  // namespace myotis
