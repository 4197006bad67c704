#include "myotis/localization/inertial_odometry.h"

#include <gtest/gtest.h>

#include <limits>

#include "tests/localization/test_flight.h"

namespace myotis {
namespace {

BoxRoom hall() {
  return {Box(Vec3(-6, -5, 0), Vec3(14, 5, 4)),
          {Box(Vec3(2, 2, 0), Vec3(3, 3, 4)), Box(Vec3(7, -4, 0), Vec3(9, -2, 2))}};
}

/// Carries the odometry along a path, and keeps its worst errors.
struct OdometryFlight {
  explicit OdometryFlight(BoxRoom world = hall(), TestSensors rig = {swing({0, 0, 1}, {10, 0, 1}, 8)})
      : room(std::move(world)), sensors(std::move(rig)), odometry({}, sensors.lidar, sensors.path(0)) {
    odometry.add_imu(sensors.imu(0));
  }

  double now_s() const { return ticks * TestSensors::kImuPeriodS; }

  LidarScan next_scan() {
    for (int i = 0; i < 20; ++i) {
      ++ticks;
      odometry.add_imu(source == ImuSource::kSensor ? sensors.imu(now_s()) : sensors.stand_in(now_s()), source);
    }
    return sensors.scan(room, now_s());
  }

  void add(const LidarScan& scan, ScanUse use = ScanUse::kMatchAndMap) {
    last = odometry.add_scan(scan, use);
    ASSERT_EQ(last.fix.time, scan.end);
    const Pose T_true_believed = sensors.path(seconds(scan.end)).inverse() * last.fix.T_world_body;
    ASSERT_TRUE(T_true_believed.matrix().allFinite());
    error_m = T_true_believed.translation().norm();
    worst_m = std::max(worst_m, error_m);
    worst_deg = std::max(worst_deg, degrees(log_rotation(Quat(T_true_believed.linear())).norm()));
  }

  void fly_until(double time_s) {
    while (now_s() < time_s) add(next_scan());
  }

  BoxRoom room;
  TestSensors sensors;
  InertialOdometry odometry;
  ImuSource source = ImuSource::kSensor;
  int ticks = 0;
  OdometryResult last;
  double error_m = 0;
  double worst_m = 0;
  double worst_deg = 0;
};

TEST(InertialOdometry, FollowsAFastFlightAndLearnsTheBiases) {
  OdometryFlight flight;
  flight.fly_until(12);
  const OdometryFix& fix = flight.last.fix;
  EXPECT_LT(flight.worst_m, 0.03);
  EXPECT_LT(flight.worst_deg, 0.3);
  EXPECT_LT((fix.velocity - velocity_on(flight.sensors.path, flight.now_s())).norm(), 0.02);
  EXPECT_LT((fix.gyro_bias - flight.sensors.gyro_bias).norm(), 1e-3);
  EXPECT_LT((fix.accelerometer_bias - flight.sensors.accelerometer_bias).norm(), 0.01);
  EXPECT_GT(fix.inliers, 2000);
  EXPECT_TRUE(fix.degenerate_directions.empty());
  EXPECT_LT(fix.position_sigma_m, 0.01);
}

}  // namespace
}  // namespace myotis
