#include "myotis/uav/control_stage.h"

#include <gtest/gtest.h>

#include "myotis/planning/vertical_flight.h"
#include "tests/control/quadrotor_model.h"

namespace myotis {
namespace {

/// The stage flies the model, from which its IMU samples and fixes are made. It takes off at once.
struct StagedFlight {
  StagedFlight() {
    model.thrust_n = 0;
    const auto climb = std::make_shared<const Trajectory>(takeoff_trajectory(Time(), {}, 1.2, {}));
    mail.orders.post(Time(), {MotionOrder::Kind::kTakeOff, climb});
  }

  void fly_until(double time_s) {
    for (; seconds(model.truth.time) < time_s; ++steps) {
      const VehicleState before = model.truth;
      model.step(stage.step(before.time));
      sense(before);
      worst_tilt_deg = std::max(worst_tilt_deg, degrees(std::acos((model.truth.orientation * Vec3::UnitZ()).z())));
    }
  }

  void sense(const VehicleState& before) {
    const VehicleState& truth = model.truth;
    const double span_s = seconds(truth.time - before.time);
    const Vec3 force = (truth.velocity - before.velocity) / span_s + kGravityMps2 * Vec3::UnitZ();
    if (!imu_frozen) {
      imu.angular_velocity =
          log_rotation(before.orientation.conjugate() * truth.orientation) / span_s + model.random.normal3(0.01);
      imu.acceleration = truth.orientation.conjugate() * force + model.random.normal3(0.1);
    }
    imu.time = truth.time;
    if (!silent) mail.imu_readings.post(truth.time, imu);
    if (!silent && steps % 10 == 0) mail.fixes.post(truth.time, {truth.time, truth.pose(), truth.velocity});
  }

  QuadrotorModel model;
  Mailboxes mail;
  ControlStage stage{{}, StageTiming::real(), mail};
  ImuSample imu;
  bool imu_frozen = false;
  /// The IMU and the odometry both.
  bool silent = false;
  int steps = 0;
  double worst_tilt_deg = 0;
};

TEST(ControlStage, TakesAFrozenImuForFailedAndHoldsItsPlace) {
  StagedFlight flight;
  flight.fly_until(8);
  EXPECT_FALSE(flight.stage.imu_failed());
  flight.imu_frozen = true;
  flight.fly_until(8.4);
  EXPECT_TRUE(flight.stage.imu_failed());
  flight.fly_until(10);
  EXPECT_LT((flight.model.truth.position - Vec3(0, 0, 1.2)).norm(), 0.15);
  flight.imu_frozen = false;
  flight.fly_until(10.1);
  EXPECT_FALSE(flight.stage.imu_failed());
}

TEST(ControlStage, StaysLevelWhileTheImuIsOverdue) {
  StagedFlight flight;
  flight.fly_until(8);
  // The last sample is a peak of vibration.
  flight.silent = true;
  flight.imu.time += std::chrono::nanoseconds(1);
  flight.imu.angular_velocity.x() += 0.3;
  flight.mail.imu_readings.post(flight.imu.time, flight.imu);
  flight.worst_tilt_deg = 0;
  flight.fly_until(8.5);
  EXPECT_LT(flight.worst_tilt_deg, 2.5);
}

}  // namespace
}  // namespace myotis
