#include <gtest/gtest.h>

#include "myotis/localization/lidar/feature_map.h"
#include "myotis/localization/lidar/thrust_observer.h"
#include "myotis/localization/odometry.h"
#include "tests/localization/test_flight.h"

namespace myotis {
namespace {

BoxRoom pillared_hall() {
  return {{Vec3(-7, -5, 0), Vec3(12, 6, 4)}, {{Vec3(2, 3, 0), Vec3(2.5, 3.5, 4)}, {Vec3(6, -4, 0), Vec3(8, -2, 2)}}};
}

OdometryConfig lidar_only(const TestSensors& sensors) {
  return {.lidar = sensors.lidar, .T_world_start = sensors.path(0), .method = LocalizationMethod::kLidar};
}

/// The largest error of position over ten seconds, with a scan every `period_s`.
double worst_lidar_only_error_m(double period_s, bool with_attitude, const Quat& R_body_attitude = Quat::Identity()) {
  TestSensors sensors{swing({0, 0, 1.5}, {6, 1, 0.5}, 8), {.columns = 192, .rings = 16}};
  Odometry odometry(lidar_only(sensors));
  double worst_m = 0;
  for (int step = 1; step <= 1000; ++step) {
    const double time_s = 0.01 * step;
    // The autopilot's heading is its own, and drifts.
    const Quat attitude = exp_rotation({0, 0, 1 + 0.01 * time_s}) * Quat(sensors.path(time_s).linear());
    if (with_attitude) odometry.add_imu({.time = time_at(time_s), .attitude = attitude * R_body_attitude});
    if (step % std::lround(100 * period_s) != 0) continue;
    const OdometryFix fix = odometry.add_scan(sensors.scan(pillared_hall(), time_s)).fix;
    worst_m = std::max(worst_m, (fix.T_world_body.translation() - sensors.path(time_s).translation()).norm());
  }
  return worst_m;
}

TEST(LidarOdometry, FollowsASwingWithOrWithoutAttitudeAtAnyRate) {
  EXPECT_LT(worst_lidar_only_error_m(0.1, true), 0.05);
  EXPECT_LT(worst_lidar_only_error_m(0.1, false), 0.1);
  EXPECT_LT(worst_lidar_only_error_m(1, true), 0.15);
}

TEST(LidarOdometry, DropsAnAttitudeThatTurnsTheWrongWay) {
  EXPECT_LT(worst_lidar_only_error_m(0.1, true, exp_rotation({kPi, 0, 0})), 0.1);
}

TEST(LidarOdometry, ASparseScanAfterAHaltDoesNotTurnItRound) {
  // The room looks the same turned round, but for a box that the sparse scans hardly meet.
  const BoxRoom room{{Vec3(-8, -4, 0), Vec3(8, 4, 3)}, {{Vec3(5, 2, 0), Vec3(6, 3, 1)}}};
  for (int seed = 1; seed <= 6; ++seed) {
    TestSensors sensors{.path =
                            [](double) {
                              return level_pose({0, 0, 1.5}, 0);
                            },
                        .lidar = {.columns = 128, .rings = 16},
                        .random = Random(seed)};
    Odometry odometry(lidar_only(sensors));
    for (int step = 1; step <= 5; ++step) odometry.add_scan(sensors.scan(room, 0.1 * step));
    LidarScan sparse = sensors.scan(room, 10);
    std::erase_if(sparse.points, [&](const LidarPoint&) { return !sensors.random.chance(0.04); });
    EXPECT_LT(std::abs(heading_of(odometry.add_scan(sparse).fix.T_world_body.linear())), 0.05) << seed;
  }
}

TEST(LidarOdometry, NamesTheAxisOfASmoothCorridor) {
  TestSensors sensors{swing({0, 0, 1.5}, {0, 0.5, 0.5}, 8)};
  Odometry odometry(lidar_only(sensors));
  OdometryFix fix;
  for (int step = 1; step <= 40; ++step)
    fix = odometry.add_scan(sensors.scan({{Vec3(-500, -2, 0), Vec3(500, 2, 3)}}, 0.1 * step)).fix;
  ASSERT_EQ(fix.degenerate_directions.size(), 1U);
  EXPECT_GT(std::abs(fix.degenerate_directions[0].x()), 0.99);
}

TEST(LidarOdometry, HoldsItsPoseThroughEmptyAndRepeatedScans) {
  TestSensors sensors{swing({0, 0, 1.5}, Vec3::Zero(), 8)};
  Odometry odometry(lidar_only(sensors));
  for (const LidarScan& scan : {LidarScan{}, sensors.scan(pillared_hall(), 0.2), sensors.scan(pillared_hall(), 0.2),
                                LidarScan{time_at(0.2), time_at(0.3)}}) {
    const OdometryFix fix = odometry.add_scan(scan).fix;
    EXPECT_EQ(fix.inliers, 0);
    EXPECT_TRUE(fix.T_world_body.isApprox(sensors.path(0)));
  }
  EXPECT_GT(odometry.add_scan(sensors.scan(pillared_hall(), 0.4)).fix.inliers, 500);
}

TEST(FeatureMap, TellsAPlaneFromAPoleAndFromTheTraceOfARing) {
  Random random(1);
  std::vector<Vec3f> points;
  for (int i = 0; i < 2000; ++i) {
    const double along = random.uniform(-1, 1);
    for (const Vec3& point : {Vec3(along, random.uniform(-1, 1), -1), Vec3(6, 0, along), Vec3(-6, along, 0)}) {
      points.emplace_back((point + random.normal3(0.01)).cast<float>());
    }
  }
  const Vec3 far(5000, -3000, 100);
  FeatureMap map;
  map.insert(far, points);
  const Feature floor = map.feature_at(far + Vec3(0.2, 0.1, -0.95), 1);
  EXPECT_EQ(floor.shape, Feature::Shape::kPlane);
  EXPECT_GT(std::abs(floor.sides[0].normal.z()), 0.999);
  EXPECT_NEAR(floor.centre.z(), 99, 0.003);
  EXPECT_EQ(map.feature_at(far + Vec3(6, 0, 0), 6).shape, Feature::Shape::kEdge);
  EXPECT_EQ(map.feature_at(far + Vec3(-6, 0, 0), 6).shape, Feature::Shape::kNone);
}

TEST(ThrustObserver, FindsTheVelocityDespiteAWrongThrustModel) {
  ThrustObserver observer;
  OdometryFix fix;
  for (int step = 0; step <= 40; ++step) {
    const double time_s = 0.1 * step;
    observer.add({time_at(time_s), Vec3::Zero(), {1, 0, kGravityMps2 + 2}});
    fix = observer.completed({time_at(time_s), level_pose({square(time_s) / 2, 0, 0}, 0)}, time_at(time_s));
  }
  EXPECT_LT((fix.velocity - Vec3(4, 0, 0)).norm(), 1e-3);
  EXPECT_NEAR(fix.accelerometer_bias.z(), 2, 1e-3);
}

TEST(ThrustObserver, SettlesWhereScansShowLittleOfItsError) {
  constexpr double kShare = 0.05;
  ThrustObserver observer;
  OdometryFix fix;
  for (int step = 0; step <= 600; ++step) {
    const Time time = time_at(0.1 * step);
    observer.add({time, Vec3::Zero(), {0.02, 0, kGravityMps2}});
    const Vec3 expected = observer.position_at(time).value_or(Vec3::Zero());
    fix = observer.completed(
        {.time = time, .T_world_body = level_pose((1 - kShare) * expected, 0), .scan_share = kShare * Mat3::Identity()},
        time);
  }
  EXPECT_LT(fix.T_world_body.translation().norm(), 0.05);
}

}  // namespace
}  // namespace myotis
