#include "myotis/localization/state_estimator.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/localization/test_flight.h"

namespace myotis {
namespace {

/// Feeds the estimator a noisy IMU and true, late fixes, and keeps its worst errors.
struct EstimatorFlight {
  explicit EstimatorFlight(double latency, const EstimatorSettings& settings = {})
      : latency_s(latency), estimator(settings, sensors.path(0)) {}

  OdometryFix fix_at(double time_s) const {
    return {time_at(time_s), T_map_world * sensors.path(time_s),
            T_map_world.linear() * velocity_on(sensors.path, time_s), sensors.gyro_bias, sensors.accelerometer_bias};
  }

  void fly_until(double end_s) {
    for (; ticks * TestSensors::kImuPeriodS < end_s; ++ticks) {
      const double now_s = ticks * TestSensors::kImuPeriodS;
      estimator.add_imu(source == ImuSource::kSensor ? sensors.imu(now_s) : sensors.stand_in(now_s), source);
      if (fixes_come && ticks % 20 == 0 && now_s > latency_s) estimator.add_fix(fix_at(now_s - latency_s));
      state = estimator.state(time_at(now_s));
      const Pose truth = sensors.path(now_s);
      const Vec3 error = state.position - truth.translation();
      const double heading_error = wrap_angle(state.heading() - heading_of(truth.linear()));
      ASSERT_TRUE(error.allFinite());
      worst_m = std::max(worst_m, error.norm());
      worst_step_m = std::max(worst_step_m, (error - last_error).norm());
      worst_heading_step = std::max(worst_heading_step, std::abs(heading_error - last_heading_error));
      last_error = error;
      last_heading_error = heading_error;
    }
  }

  TestSensors sensors{swing({0, 0, 1}, {10, 0, 1}, 8)};
  double latency_s;
  StateEstimator estimator;
  Pose T_map_world = Pose::Identity();
  ImuSource source = ImuSource::kSensor;
  bool fixes_come = true;
  int ticks = 0;
  VehicleState state;
  Vec3 last_error = Vec3::Zero();
  double last_heading_error = 0;
  double worst_m = 0;
  double worst_step_m = 0;
  double worst_heading_step = 0;
};

TEST(StateEstimator, StandsAtTheStartBeforeAnyInput) {
  const Pose T_world_start = level_pose({1, 2, 3}, 0.5);
  const VehicleState state = StateEstimator({}, T_world_start).state(time_at(7));
  EXPECT_TRUE(state.pose().isApprox(T_world_start));
  EXPECT_TRUE(state.velocity.isZero());
}

TEST(StateEstimator, RepredictsFromLateFixes) {
  for (const double latency_s : {0.05, 1.0}) {
    EstimatorFlight flight(latency_s);
    flight.fly_until(2);
    flight.worst_m = 0;
    flight.fly_until(8);
    EXPECT_LT(flight.worst_m, 0.01) << latency_s;
    const auto velocity = [&](double offset_s) {
      return velocity_on(flight.sensors.path, seconds(flight.state.time) + offset_s);
    };
    EXPECT_LT((flight.state.velocity - velocity(0)).norm(), 0.02);
    EXPECT_LT((flight.state.acceleration - (velocity(0.01) - velocity(-0.01)) / 0.02).norm(), 0.1);
  }
}

TEST(StateEstimator, TrailsByTheLatencyWithoutCompensation) {
  EstimatorFlight flight(0.3, {.compensate_latency = false});
  flight.fly_until(8);
  EXPECT_GT(flight.worst_m, 0.5);
}

TEST(StateEstimator, BleedsAJumpOfTheFixesIn) {
  EstimatorFlight flight(0.05);
  flight.fly_until(3);
  flight.T_map_world = level_pose({0.5, 0, 0}, 0.1);
  flight.fly_until(6);
  const Pose expected = flight.fix_at(seconds(flight.state.time)).T_world_body;
  EXPECT_LT((flight.state.pose().matrix() - expected.matrix()).norm(), 0.01);
  EXPECT_LT(flight.worst_step_m, 0.005);
  EXPECT_LT(flight.worst_heading_step, 0.003);
}

TEST(StateEstimator, ReckonsOnWhenFixesStop) {
  EstimatorFlight flight(0.05);
  flight.fly_until(4);
  flight.fixes_come = false;
  flight.fly_until(9);
  EXPECT_LT(flight.worst_m, 0.25);
}

TEST(StateEstimator, AppliesNoBiasToStandInSamples) {
  EstimatorFlight flight(0.05);
  flight.fly_until(4);
  flight.source = ImuSource::kStandIn;
  flight.fly_until(9);
  EXPECT_LT(flight.worst_m, 0.05);
  EXPECT_EQ(flight.state.angular_velocity, flight.sensors.stand_in((flight.ticks - 1) * 0.005).angular_velocity);
}

TEST(StateEstimator, IgnoresNonFiniteAndStaleInput) {
  EstimatorFlight flight(0.05);
  flight.fly_until(4);
  const Time soon = time_at(4.01);
  const VehicleState before = flight.estimator.state(soon);
  OdometryFix broken = flight.fix_at(3.99);
  broken.velocity.x() = NAN;
  OdometryFix stale = flight.fix_at(2);
  stale.velocity.x() += 1;
  flight.estimator.add_fix(broken);
  flight.estimator.add_fix(stale);
  flight.estimator.add_imu({time_at(4.005), Vec3::Zero(), Vec3::Constant(INFINITY)});
  flight.estimator.add_imu({time_at(3), Vec3::Ones(), Vec3::Ones()});
  EXPECT_EQ(flight.estimator.state(soon).position, before.position);
}

}  // namespace
}  // namespace myotis
