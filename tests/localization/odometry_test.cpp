#include "myotis/localization/odometry.h"

#include <gtest/gtest.h>

#include <cmath>
#include <deque>

#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

TEST(InertialOdometry, FollowsAFastFlightAndLearnsTheBiases) {
  OdometryFlight flight;
  flight.fly_until(12);
  const OdometryFix& fix = flight.last.fix;
  EXPECT_LT(flight.worst_m, 0.02);
  EXPECT_LT(flight.worst_deg, 0.3);
  EXPECT_LT((fix.velocity - velocity_on(flight.sensors.path, flight.now_s())).norm(), 0.02);
  EXPECT_LT((fix.gyro_bias - flight.sensors.gyro_bias).norm(), 1e-3);
  EXPECT_LT((fix.accelerometer_bias - flight.sensors.accelerometer_bias).norm(), 0.01);
  EXPECT_GT(fix.inliers, 2000);
  EXPECT_TRUE(fix.degenerate_directions.empty());
  EXPECT_LT(fix.position_sigma_m, 0.01);
}

TEST(InertialOdometry, ReturnsEveryPointDeskewedFromAnOffsetLidar) {
  TestSensors sensors{swing({0, 0, 1}, {10, 0, 1}, 8)};
  sensors.lidar.T_body_lidar = make_pose({0.2, 0, 0.1}, exp_rotation({0.2, 0, 1}));
  OdometryFlight flight(test_hall(), sensors);
  flight.fly_until(4.5);
  const LidarScan scan = flight.next_scan();
  flight.add(scan);

  ASSERT_EQ(flight.last.points.size(), scan.points.size());
  const auto T_world_lidar = [&](double offset_s) {
    return sensors.path(seconds(scan.start) + offset_s) * sensors.lidar.T_body_lidar;
  };
  for (std::size_t i = 0; i < scan.points.size(); ++i) {
    const Vec3 truth = T_world_lidar(scan.points[i].offset_s) * scan.points[i].position.cast<double>();
    ASSERT_LT((flight.last.points[i].cast<double>() - truth).norm(), 0.03) << i;
  }
  EXPECT_LT((flight.last.T_world_lidar.translation() - T_world_lidar(0.05).translation()).norm(), 0.02);
}

TEST(InertialOdometry, GivesTheSameAnswerWhenScansComeASecondLate) {
  OdometryFlight prompt;
  OdometryFlight late;
  prompt.fly_until(3.95);
  std::deque<LidarScan> waiting;
  while (late.last.fix.time < prompt.last.fix.time - duration_of(TestSensors::kScanPeriodS / 2)) {
    waiting.push_back(late.next_scan());
    if (waiting.size() <= 10) continue;
    late.add(waiting.front());
    waiting.pop_front();
  }
  EXPECT_GT(late.last.fix.inliers, 2000);
  EXPECT_LT((late.last.fix.T_world_body.matrix() - prompt.last.fix.T_world_body.matrix()).norm(), 0.01);
}

TEST(InertialOdometry, LeavesASmoothCorridorsAxisToTheImu) {
  OdometryFlight flight({Box(Vec3(-200, -1.5, 0), Vec3(200, 1.5, 3))}, {swing({0, 0, 1.5}, {20, 0, 0}, 20)});
  flight.fly_until(5);
  while (flight.now_s() < 13) {
    flight.add(flight.next_scan());
    ASSERT_EQ(flight.last.fix.degenerate_directions.size(), 1U) << flight.now_s();
    ASSERT_GT(std::abs(flight.last.fix.degenerate_directions[0].x()), 0.999);
  }
  const Vec3 error = flight.last.fix.T_world_body.translation() - flight.sensors.path(flight.now_s()).translation();
  EXPECT_LT(std::abs(error.x()), 0.4);
  EXPECT_LT(error.tail<2>().norm(), 0.03);
  EXPECT_GT(flight.last.fix.position_sigma_m, std::max(0.1, std::abs(error.x()) / 3));
}

TEST(InertialOdometry, HoldsACorridorsAxisByAFarEndWall) {
  TestSensors sensors{swing({0, 0, 1.5}, {5, 0, 0}, 10), Lidar{}};
  OdometryFlight flight({Box(Vec3(-200, -1.5, 0), Vec3(32, 1.5, 3))}, sensors);
  flight.fly_until(10);
  EXPECT_TRUE(flight.last.fix.degenerate_directions.empty());
  EXPECT_LT(flight.last.fix.position_sigma_m, 0.02);
  EXPECT_LT(flight.worst_m, 0.1);
}

TEST(InertialOdometry, HoldsATunnelsAxisByShallowRibs) {
  BoxRoom tunnel{Box(Vec3(-200, -2.7, 0), Vec3(200, 2.7, 3.5))};
  for (int rib = -4; rib < 14; ++rib) {
    const double x = 1.25 * rib;
    tunnel.solids.emplace_back(Vec3(x, 2.55, 0), Vec3(x + 0.25, 3, 4));
    tunnel.solids.emplace_back(Vec3(x, -3, 0), Vec3(x + 0.25, -2.55, 4));
  }
  OdometryFlight flight(tunnel, {swing({0, 0, 1.5}, {12, 0, 0}, 10)});
  flight.fly_until(8);
  EXPECT_TRUE(flight.last.fix.degenerate_directions.empty());
  EXPECT_LT(flight.worst_m, 0.03);
}

TEST(InertialOdometry, HoldsASmoothCorridorsAxisByPatchesOfReflectivity) {
  const auto error_m = [](bool use_intensity) {
    BoxRoom bore{Box(Vec3(-200, -1.5, 0), Vec3(200, 1.5, 3))};
    bore.reflectivity = [](const Vec3& at) {
      return 1 + 0.2 * std::sin(3 * at.x() + 2 * std::sin(1.3 * at.x() + 2 * at.z()) + at.y());
    };
    OdometryFlight flight(bore, {swing({0, 0, 1.5}, {20, 0, 0}, 20)}, {.use_intensity = use_intensity});
    flight.fly_until(2);
    flight.sensors.vibration_mps2 = 3;
    flight.fly_until(13);
    return flight.error_m;
  };
  EXPECT_LT(error_m(true), 0.1);
  EXPECT_GT(error_m(false), 1);
}

TEST(InertialOdometry, HoldsItsPlaceAlongALoneWallByTheWallsEnds) {
  const auto error_m = [](double half_length_m) {
    const BoxRoom yard{Box(Vec3(-200, -200, 0), Vec3(200, 200, 200)),
                       {Box(Vec3(-half_length_m, 10, 0), Vec3(half_length_m, 10.02, 8))}};
    OdometryFlight flight(yard, {swing({0, 0, 1.5}, {3, 2, 1}, 10), {.columns = 512}});
    flight.fly_until(2);
    flight.sensors.vibration_mps2 = 1.5;
    flight.fly_until(12);
    return flight.error_m;
  };
  EXPECT_LT(error_m(9), 0.2);
  EXPECT_GT(error_m(200), 0.5);
}

TEST(InertialOdometry, GivesKeyframesWhoseCovarianceShowsAnOpenDirection) {
  OdometryFlight hall;
  hall.fly_until(6.5);
  ASSERT_GE(hall.keyframes.size(), 8U);
  for (const Keyframe& keyframe : hall.keyframes) {
    const Pose T_true_believed = hall.sensors.path(seconds(keyframe.time)).inverse() * keyframe.T_map_lidar;
    EXPECT_LT(T_true_believed.translation().norm(), 0.02);
    EXPECT_LT(position_sigma_m(keyframe.covariance), 0.02);
    const Vec3 ray = keyframe.T_map_lidar.linear() * keyframe.points.at(100).cast<double>();
    EXPECT_NEAR(hall.room.range_along(keyframe.T_map_lidar.translation(), ray.normalized()), ray.norm(), 0.2);
  }

  OdometryFlight corridor({Box(Vec3(-200, -1.5, 0), Vec3(200, 1.5, 3))}, {swing({0, 0, 1.5}, {20, 0, 0}, 20)});
  corridor.fly_until(8);
  const PoseMatrix& covariance = corridor.keyframes.back().covariance;
  EXPECT_GT(covariance(3, 3), 100 * covariance(4, 4));
}

TEST(InertialOdometry, IsNotCarriedAlongByAMovingBox) {
  OdometryFlight flight({Box(Vec3(-200, -1.5, 0), Vec3(200, 1.5, 3)), {Box()}}, {swing({0, 0, 1.5}, {3, 0, 0}, 10)});
  while (flight.now_s() < 8) {
    flight.room.solids[0] = Box(Vec3(4, -0.6, 0), Vec3(5, 0.6, 1.2)).translated(Vec3(0.6 * flight.now_s(), 0, 0));
    flight.add(flight.next_scan());
  }
  EXPECT_LT(flight.worst_m, 0.2);
}

TEST(InertialOdometry, RecoversFromSecondsWithoutScans) {
  OdometryFlight flight;
  flight.fly_until(7);
  while (flight.now_s() < 12) flight.next_scan();
  flight.fly_until(13);
  EXPECT_LT(flight.error_m, 0.02);
}

TEST(InertialOdometry, CarriesOnAfterAGapLongerThanItsImuHistory) {
  OdometryFlight flight;
  flight.fly_until(7);
  while (flight.now_s() < 19) flight.next_scan();
  flight.fly_until(22);
  EXPECT_LT(flight.error_m, 1);
  EXPECT_LT((flight.last.fix.velocity - velocity_on(flight.sensors.path, flight.now_s())).norm(), 0.05);
}

TEST(InertialOdometry, MatchesInFogWithoutMappingIt) {
  OdometryFlight flight;
  flight.fly_until(5);
  const std::size_t bytes = flight.odometry.map_bytes();
  Random random(2);
  while (flight.now_s() < 10) {
    LidarScan scan = flight.next_scan();
    for (LidarPoint& point : scan.points) {
      const float range_m = point.position.norm();
      if (random.chance(0.65)) point.position *= random.uniform(0.3, std::min(range_m, 6.0F)) / range_m;
    }
    flight.add(scan, ScanUse::kMatchOnly);
  }
  EXPECT_LT(flight.worst_m, 0.03);
  EXPECT_EQ(flight.odometry.map_bytes(), bytes);
}

TEST(InertialOdometry, FliesOnStandInSamplesWithItsBiasesFrozen) {
  OdometryFlight flight;
  flight.fly_until(4);
  const OdometryFix before = flight.last.fix;
  flight.source = ImuSource::kStandIn;
  flight.fly_until(10);
  EXPECT_LT(flight.worst_m, 0.08);
  EXPECT_LT(flight.worst_deg, 2);
  EXPECT_LT((flight.last.fix.velocity - velocity_on(flight.sensors.path, flight.now_s())).norm(), 0.2);
  EXPECT_EQ(flight.last.fix.gyro_bias, before.gyro_bias);
  EXPECT_EQ(flight.last.fix.accelerometer_bias, before.accelerometer_bias);
}

TEST(InertialOdometry, NoticesVibrationThatItWasNotToldOf) {
  OdometryFlight flight;
  flight.fly_until(2);
  flight.sensors.vibration_mps2 = 2;
  flight.fly_until(8);
  EXPECT_LT(flight.worst_m, 0.03);
}

TEST(InertialOdometry, RecoversFromAJoltThatTheImuMissed) {
  OdometryFlight flight;
  flight.fly_until(5);
  flight.sensors.path = [before = flight.sensors.path](double time_s) {
    return make_pose({0.15, -0.15, 0.12}, Quat::Identity()) * before(time_s);
  };
  flight.fly_until(6);
  EXPECT_LT(flight.error_m, 0.02);
}

TEST(InertialOdometry, IgnoresNonFiniteAndStaleInput) {
  OdometryFlight flight;
  flight.fly_until(3);
  const LidarScan stale = flight.next_scan();
  while (flight.now_s() < 5) {
    flight.odometry.add_imu({time_at(flight.now_s() + 0.001), Vec3::Constant(NAN), Vec3::Zero()});
    flight.odometry.add_imu({time_at(1), Vec3::Ones(), Vec3::Ones()});
    LidarScan scan = flight.next_scan();
    for (std::size_t i = 0; i + 2 < scan.points.size(); i += 7) {
      scan.points[i].position.x() = NAN;
      scan.points[i + 1].position.y() = INFINITY;
      scan.points[i + 2].offset_s = NAN;
    }
    flight.add(scan);
    ASSERT_FALSE(flight.last.points[0].allFinite());
    ASSERT_TRUE(flight.last.points[3].allFinite());
  }
  EXPECT_LT(flight.worst_m, 0.02);

  const OdometryFix ignored = flight.odometry.add_scan(stale).fix;
  EXPECT_EQ(ignored.inliers, 0);
  EXPECT_EQ(ignored.time, flight.last.fix.time);

  LidarScan empty = flight.next_scan();
  empty.points.clear();
  flight.add(empty);
  EXPECT_EQ(flight.last.fix.degenerate_directions.size(), 3U);
  EXPECT_LT(flight.error_m, 0.02);
}

}  // namespace
}  // namespace myotis
