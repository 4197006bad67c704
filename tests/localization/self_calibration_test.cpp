#include <gtest/gtest.h>

#include "tests/localization/odometry_flight.h"

namespace myotis {
namespace {

/// Banks as it swings, as a multirotor does.
TestSensors banking_sensors() {
  return {[level = swing({0, 0, 1.5}, {8, 1, 1}, 7)](double time_s) {
    const double flown_s = std::max(time_s - 2, 0.0);
    const Vec3 bank = 0.25 * square(std::tanh(flown_s)) * Vec3(std::sin(2.1 * flown_s), std::sin(1.3 * flown_s), 0);
    return level(time_s) * make_pose(Vec3::Zero(), exp_rotation(bank));
  }};
}

TEST(SelfCalibration, FindsAMountThatIsDegreesOffAndKeepsTheWorldFrame) {
  OdometryFlight flight(test_hall(), banking_sensors());
  const Pose T_body_lidar = make_pose({0.04, -0.03, 0.03}, exp_rotation(radians(1) * Vec3(3, -2, 3)));
  flight.sensors.lidar.T_body_lidar = T_body_lidar;
  flight.fly_until(12);

  const PoseCorrection error = correction_between(T_body_lidar, flight.last.fix.lidar.T_body_lidar);
  EXPECT_LT(degrees(error.head<3>().norm()), 0.1);
  EXPECT_LT(error.tail<3>().norm(), 0.01);
  EXPECT_LT(flight.error_m, 0.03);
  EXPECT_EQ(flight.doubts, std::set{SensorDoubt::kNone});
}

TEST(SelfCalibration, FindsAClockOffsetOfEitherSign) {
  for (const double lidar_clock_s : {-0.1, 0.1}) {
    OdometryFlight flight(test_hall(), banking_sensors());
    flight.lidar_clock_s = lidar_clock_s;
    flight.scan_delay_s = std::max(lidar_clock_s, 0.0);
    flight.fly_until(8);
    EXPECT_NEAR(seconds(flight.last.fix.lidar.clock_offset), -lidar_clock_s, 0.002);
    EXPECT_LT(flight.worst_m, 0.05);
    EXPECT_FALSE(flight.ever_lost);
  }
}

TEST(SelfCalibration, TakesLargeBiasesAndErrorsOfGain) {
  TestSensors sensors = banking_sensors();
  sensors.gyro_bias = {0.1, -0.08, 0.12};
  sensors.accelerometer_bias = {0.4, -0.3, 0.5};
  OdometryFlight flight(test_hall(), sensors);
  const Vec3 gain(1.03, 0.97, 1.04);
  flight.spoil_imu = [&](ImuSample& sample) {
    sample.angular_velocity.array() *= gain.array();
    sample.acceleration.array() *= gain.array();
  };
  flight.fly_until(12);
  EXPECT_LT((flight.last.fix.gyro_gain - gain.cwiseInverse()).norm(), 0.005);
  EXPECT_LT((flight.last.fix.accelerometer_gain - gain.cwiseInverse()).norm(), 0.025);
  EXPECT_LT(flight.error_m, 0.03);
}

TEST(SelfCalibration, FitsNoGainToVibration) {
  OdometryFlight flight(test_hall(), {swing({0, 0, 1.5}, {0.5, 0, 0}, 8)});
  flight.fly_until(2);
  flight.sensors.vibration_mps2 = 2;
  flight.fly_until(20);
  EXPECT_LT((flight.last.fix.accelerometer_gain - Vec3::Ones()).norm(), 0.002);
}

TEST(SelfCalibration, HoldsStillWhatRestDoesNotShow) {
  OdometryFlight flight(test_hall(), {[](double) { return level_pose({0, 0, 1}, 0.3); }});
  flight.fly_until(15);
  const LidarCalibration& found = flight.last.fix.lidar;
  EXPECT_LT(correction_between(Pose::Identity(), found.T_body_lidar).norm(), 1e-3);
  EXPECT_EQ(found.clock_offset, Duration());
  EXPECT_GT(found.clock_sigma_s, 0.99 * OdometrySettings().clock_sigma_s);
  EXPECT_GT(degrees(found.rotation_sigma.minCoeff()), 0.99 * OdometrySettings().mount_sigma_deg);
}

TEST(SelfCalibration, SigmasOfZeroTakeTheRigAsGiven) {
  OdometryFlight flight(test_hall(), banking_sensors(),
                        {.mount_sigma_deg = 0, .mount_sigma_m = 0, .clock_sigma_s = 0, .imu_gain_sigma = 0});
  flight.fly_until(5);
  EXPECT_TRUE(flight.last.fix.lidar.T_body_lidar.isApprox(Pose::Identity()));
  EXPECT_EQ(flight.last.fix.lidar.clock_offset, Duration());
  EXPECT_EQ(flight.last.fix.gyro_gain, Vec3::Ones());
  EXPECT_LT(flight.worst_m, 0.02);
}

}  // namespace
}  // namespace myotis
