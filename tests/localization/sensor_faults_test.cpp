#include <gtest/gtest.h>

#include "myotis/localization/clock_step.h"
#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

/// The IMU is spoilt from 5 to 7 s, and must be back in use by 12 s.
void expect_lidar_leads_through(SensorDoubt doubt, const std::function<void(ImuSample&)>& fault) {
  OdometryFlight flight;
  flight.fly_until(5);
  flight.spoil_imu = fault;
  flight.fly_until(7);
  EXPECT_TRUE(flight.doubts.contains(doubt));
  flight.spoil_imu = nullptr;
  flight.fly_until(12);
  EXPECT_EQ(flight.last.fix.doubt, SensorDoubt::kNone);
  EXPECT_LT(flight.worst_m, 0.1);
  EXPECT_LT(flight.error_m, 0.03);
  EXPECT_FALSE(flight.ever_lost);
}

TEST(SensorFaults, AClippingGyro) {
  expect_lidar_leads_through(SensorDoubt::kGyroClipped, [](ImuSample& sample) { sample.angular_velocity.z() = 2; });
}

TEST(SensorFaults, AFrozenImu) {
  expect_lidar_leads_through(SensorDoubt::kImuFrozen, [held = std::optional<ImuSample>()](ImuSample& sample) mutable {
    held = held.value_or(sample);
    sample = {sample.time, held->angular_velocity, held->acceleration};
  });
}

TEST(SensorFaults, ASilentImu) {
  expect_lidar_leads_through(SensorDoubt::kImuSilent, [](ImuSample& sample) { sample.acceleration.x() = NAN; });
}

TEST(SensorFaults, AnImuThatIsWrongWithoutASign) {
  expect_lidar_leads_through(SensorDoubt::kImuDisagrees, [](ImuSample& sample) { sample.angular_velocity.x() += 0.8; });
}

TEST(SensorFaults, AFrozenLidarLeavesThePoseToTheImu) {
  OdometryFlight flight;
  flight.fly_until(5);
  const LidarScan held = flight.next_scan();
  flight.add(held);
  while (flight.now_s() < 7) {
    LidarScan scan = flight.next_scan();
    scan.points = held.points;
    flight.add(scan);
    ASSERT_EQ(flight.last.fix.doubt, SensorDoubt::kLidarFrozen);
  }
  flight.fly_until(8);
  EXPECT_EQ(flight.last.fix.doubt, SensorDoubt::kNone);
  EXPECT_LT(flight.worst_m, 0.1);
}

TEST(SensorFaults, ScansThatFitNowhereMakeThePoseLostUntilTheyFitAgain) {
  OdometryFlight flight;
  flight.fly_until(5);
  Random random(3);
  while (flight.now_s() < 5.9) {
    LidarScan scan = flight.next_scan();
    for (LidarPoint& point : scan.points) point.position = (random.uniform(1, 8) * random.direction()).cast<float>();
    flight.add(scan);
  }
  EXPECT_TRUE(flight.last.fix.lost);
  EXPECT_EQ(flight.last.fix.doubt, SensorDoubt::kLidarDisagrees);
  const std::size_t keyframes = flight.keyframes.size();
  flight.fly_until(7);
  EXPECT_FALSE(flight.last.fix.lost);
  EXPECT_LT(flight.worst_m, 0.1);
  EXPECT_GT(position_sigma_m(flight.keyframes.at(keyframes).covariance), 1);
}

/// Already under way at time 0.
TestSensors moving_sensors(const Vec3& reach) {
  return {[path = swing({0, 0, 1.3}, reach, 8)](double time_s) { return path(time_s + 4); }};
}

TEST(MovingStart, TheLidarKeepsTheLeadWhileOnlyItHoldsTheHeight) {
  // So flat a fan meets the floor and the roof only in far, thin rings, which are slow to make planes.
  TestSensors sensors = moving_sensors({6, 2, 0.6});
  sensors.lidar.rings = 16;
  sensors.lidar.vertical_fov = radians(30);
  sensors.accelerometer_bias.z() = 0.3;
  OdometryFlight flight({Box(Vec3(-12, -10, 0), Vec3(18, 10, 4.5)), test_hall().solids}, sensors, {}, false);
  flight.fly_until(8);
  EXPECT_LT(flight.worst_m, 0.2);
  EXPECT_FALSE(flight.ever_lost);
}

TEST(MovingStart, ThePoseIsLostWhereNothingTellsTheSpeed) {
  OdometryFlight flight({Box(Vec3(-200, -1.5, 0), Vec3(200, 1.5, 3))}, moving_sensors({8, 0, 0}), {}, false);
  flight.fly_until(5);
  EXPECT_GT(flight.error_m, 1);
  EXPECT_TRUE(flight.last.fix.lost);
}

TEST(ImuFaultDetector, TakesACoarseOrNoiselessImuForSound) {
  Random random(1);
  ImuFaultDetector coarse;
  ImuFaultDetector noiseless;
  for (int i = 0; i < 20000; ++i) {
    const Vec3 steps = (random.normal3(0.7) + Vec3(200, 0, 0)).array().round();
    const ImuFaults faults = coarse.check({{}, 0.01 * steps, 0.1 * steps});
    ASSERT_FALSE(faults.frozen || faults.gyro_clipped || faults.accelerometer_clipped) << i;
    ASSERT_FALSE(noiseless.check({{}, Vec3::Zero(), {0, 0, kGravityMps2}}).frozen);
  }
}

TEST(ClockStepRemover, TellsAStepFromLostAndLateScans) {
  const auto shift_s = [](double stamps_jump_s, double arrivals_jump_s) {
    ClockStepRemover remover;
    Duration shift{};
    for (int i = 0; i < 30; ++i) {
      const double jumped = i >= 15 ? 1 : 0;
      shift =
          remover.shift_for({time_at(0.1 * i + jumped * stamps_jump_s), time_at(0.1 * i + jumped * arrivals_jump_s)});
    }
    return seconds(shift);
  };
  EXPECT_NEAR(shift_s(0.3, 0), -0.3, 1e-6);
  EXPECT_NEAR(shift_s(-30, 0), 30, 1e-6);
  EXPECT_EQ(shift_s(0.3, 0.3), 0);
  EXPECT_EQ(shift_s(0, 0.3), 0);
}

}  // namespace
}  // namespace myotis
