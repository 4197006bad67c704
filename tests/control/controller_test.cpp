#include <gtest/gtest.h>

#include "myotis/control/mpc_tracker.h"
#include "myotis/control/se3_controller.h"
#include "myotis/control/touchdown_detector.h"
#include "tests/control/quadrotor_model.h"
#include "tests/control/test_flights.h"

namespace myotis {
namespace {

const Vec3 kAloft(0, 0, 100);

struct ControlLoop {
  explicit ControlLoop(const Vec3& start) {
    model.truth.position = start;
    tracker.reset(Time(), {.position = start});
  }

  void step() {
    reference = tracker.step(model.truth.time);
    state = model.estimate();
    command = controller.step(state, reference, mode);
    error_m = (model.truth.position - controller.due(reference).position).norm();
    model.step(command);
  }

  /// Returns the largest position error on the way.
  double fly_until(Time end) {
    double worst_m = 0;
    while (model.truth.time < end) {
      step();
      worst_m = std::max(worst_m, error_m);
    }
    return worst_m;
  }

  double tilt_deg() const { return degrees(std::acos((model.truth.orientation * Vec3::UnitZ()).z())); }

  QuadrotorModel model;
  MpcTracker tracker{{}};
  Se3Controller controller{{}, {}};
  ControlMode mode;
  Reference reference;
  VehicleState state;
  RateCommand command;
  double error_m = 0;
};

TEST(Se3Controller, StaysWithinFiveCentimetresAtTheLimits) {
  for (const double lag_s : {0.012, 0.032}) {
    for (int seed = 1; seed <= 3; ++seed) {
      ControlLoop loop(kAloft);
      loop.model.rate_loop_lag_s = lag_s;
      loop.mode.nod = true;
      const auto flight = flight_at_the_limits(seed, kAloft);
      loop.tracker.follow(flight);
      double worst_m = 0;
      while (loop.model.truth.time < flight->end()) {
        loop.step();
        worst_m = std::max(worst_m, loop.error_m);
        ASSERT_LT(std::abs(wrap_angle(loop.state.heading() - loop.controller.due(loop.reference).heading)), 0.05);
      }
      EXPECT_LT(worst_m, 0.05);
      EXPECT_NEAR(loop.controller.model().disturbance().drag_per_s(), loop.model.drag_per_s, 0.05);
    }
  }
}

TEST(Se3Controller, LearnsACommandDelayAndFliesThroughIt) {
  for (const int steps : {0, 4, 10, 18}) {
    ControlLoop loop(kAloft);
    loop.model.on_the_way.resize(steps, {.armed = true, .thrust = loop.controller.model().hover_throttle()});
    loop.mode.nod = true;
    EXPECT_LT(loop.fly_until(time_at(3)), 0.05) << steps;
    EXPECT_TRUE(loop.controller.model().delay().is_learnt());
    EXPECT_NEAR(loop.controller.model().delay().delay_s(), 0.01 * steps, 0.015);
    Trajectory flight = *flight_at_the_limits(1, kAloft);
    flight.start = time_at(3);
    loop.tracker.follow(std::make_shared<const Trajectory>(flight));
    EXPECT_LT(loop.fly_until(flight.end()), 0.07) << steps;
  }
}

TEST(Se3Controller, LearnsTheThrustCurveFromABobAndFollowsTheSag) {
  for (const double curve : {0.0, 0.25, 0.5}) {
    ControlLoop loop(kAloft);
    loop.model.thrust_curve = curve;
    loop.model.mass_kg = 3.6;
    loop.model.on_the_way.resize(5, {.armed = true, .thrust = 0.5});
    loop.mode.nod = true;
    loop.fly_until(time_at(2));
    loop.mode.bob = true;
    loop.fly_until(time_at(5));
    loop.mode.bob = false;
    loop.fly_until(time_at(15));
    EXPECT_NEAR(loop.controller.model().thrust_curve().curve(), curve, 0.08);
    EXPECT_NEAR(loop.controller.model().disturbance().mass_kg(), 3.6, 0.15);
    for (int second = 1; second <= 30; ++second) {
      loop.model.thrust_left = 1 - 0.005 * second;
      ASSERT_LT(loop.fly_until(time_at(15 + second)), 0.02);
    }
    EXPECT_NEAR(loop.controller.model().disturbance().mass_kg(), 3.6 / 0.85, 0.25);
  }
}

TEST(Se3Controller, LevelsAsItLeavesASlopeAndTiltsLittleUntilItIsClear) {
  Se3Controller controller({}, {});
  const VehicleState on_slope{.orientation = exp_rotation({radians(18), 0, 0})};
  EXPECT_LT(controller.step(on_slope, {.position = {0, 0, 0.05}}, {.on_ground = true}).body_rates.x(), -1);
  ControlLoop loop(kAloft);
  loop.mode.leaving_floor = true;
  loop.tracker.reset(Time(), {.position = kAloft + Vec3(3, 0, 0)});
  while (loop.model.truth.time < time_at(2)) {
    loop.step();
    ASSERT_LT(loop.tilt_deg(), 13);
  }
}

TEST(Se3Controller, FollowsAnEmergencyStop) {
  ControlLoop loop(kAloft);
  loop.tracker.follow(jump_to({.position = kAloft + Vec3(40, 0, 0)}));
  loop.fly_until(time_at(4));
  ASSERT_GT(loop.model.truth.velocity.x(), 3.9);
  loop.tracker.brake();
  EXPECT_LT(loop.fly_until(time_at(7)), 0.05);
}

TEST(Se3Controller, LearnsAPayloadAndADraught) {
  ControlLoop loop(kAloft);
  loop.model.mass_kg = 4;
  loop.model.draught_mps2 = {1, -1, 0};
  EXPECT_LT(loop.fly_until(time_at(12)), 0.15);
  EXPECT_LT(loop.fly_until(time_at(14)), 0.01);
  EXPECT_NEAR(loop.controller.model().disturbance().mass_kg(), 4, 0.05);
}

TEST(Se3Controller, NodsWithoutLeavingItsPlace) {
  ControlLoop loop(kAloft);
  loop.mode.nod = true;
  loop.fly_until(time_at(4));
  double worst_m = 0;
  while (loop.model.truth.time < time_at(8)) {
    loop.step();
    worst_m = std::max(worst_m, loop.error_m);
    ASSERT_NEAR(loop.tilt_deg(), 1.5, 0.5);
  }
  EXPECT_LT(worst_m, 0.01);
  loop.mode.nod = false;
  loop.fly_until(time_at(11));
  EXPECT_LT(loop.tilt_deg(), 0.4);
}

TEST(Se3Controller, KeepsItsTiltLimitAndHeightFarFromTheReference) {
  ControlLoop loop(kAloft);
  loop.tracker.reset(Time(), {.position = kAloft + Vec3(10, 0, 0)});
  while (loop.model.truth.time < time_at(12)) {
    loop.step();
    ASSERT_LT(loop.tilt_deg(), ControllerSettings().max_tilt_deg + 3);
    ASSERT_NEAR(loop.model.truth.position.z(), kAloft.z(), 0.2);
  }
  EXPECT_LT(loop.error_m, 0.03);
}

TEST(Se3Controller, DoesNotWindUpOnTheGround) {
  ControlLoop loop(Vec3::Zero());
  loop.mode.on_ground = true;
  loop.tracker.reset(Time(), {.position = {0.05, 0, -0.3}});
  loop.fly_until(time_at(10));
  EXPECT_EQ(loop.command.body_rates.norm(), 0);
  EXPECT_EQ(loop.controller.model().disturbance().mass_kg(), Airframe().mass_kg);

  loop.tracker.reset(time_at(10), {});
  loop.tracker.follow(jump_to({.position = {0, 0, 1.5}}));
  while (loop.model.truth.time < time_at(15)) {
    loop.mode.on_ground = loop.model.truth.position.z() < 0.05;
    loop.step();
    ASSERT_LT(loop.error_m, 0.05);
  }
}

TEST(Se3Controller, OutlivesAStateThatIsNotFinite) {
  ControlLoop loop(kAloft);
  loop.fly_until(time_at(1));
  VehicleState broken = loop.model.estimate();
  broken.velocity.y() = std::nan("");
  const RateCommand command = loop.controller.step(broken, loop.reference);
  EXPECT_EQ(command.body_rates.norm(), 0);
  EXPECT_NEAR(command.thrust, loop.command.thrust, 0.04);
  loop.fly_until(time_at(2));
  EXPECT_LT(loop.error_m, 0.02);
}

TEST(TouchdownDetector, FiresSoonAfterTheFloorAndNotBefore) {
  for (const double mass_kg : {2.6, 3.3, 4.0}) {
    ControlLoop loop({0, 0, 2});
    loop.model.mass_kg = mass_kg;
    const Reference top{.position = {0, 0, 2}, .velocity = {0, 0, -0.4}};
    const Reference bottom{.position = {0, 0, -2}, .velocity = top.velocity};
    loop.tracker.follow(std::make_shared<const Trajectory>(Trajectory{Time(), duration_of(10), {top, bottom}}));
    TouchdownDetector detector(loop.controller.model().hover_throttle());
    do {
      loop.step();
    } while (!detector.update(loop.state, loop.reference, loop.command) && loop.state.time < time_at(10));
    EXPECT_EQ(loop.model.truth.position.z(), 0);
    EXPECT_LT(seconds(loop.state.time), 5.6);
  }
}

TEST(TouchdownDetector, IgnoresFlight) {
  ControlLoop loop(kAloft);
  const auto flight = flight_at_the_limits(4, kAloft);
  loop.tracker.follow(flight);
  TouchdownDetector detector(loop.controller.model().hover_throttle());
  while (loop.model.truth.time < flight->end()) {
    loop.step();
    ASSERT_FALSE(detector.update(loop.state, loop.reference, loop.command));
  }
}

}  // namespace
}  // namespace myotis
