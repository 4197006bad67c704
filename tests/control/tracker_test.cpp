#include <gtest/gtest.h>

#include "myotis/control/braking.h"
#include "myotis/control/mpc_tracker.h"
#include "tests/control/motion_checks.h"
#include "tests/control/test_flights.h"

namespace myotis {
namespace {

/// The tracker's references after `from`, until `to`.
Trajectory track(MpcTracker& tracker, Time from, Time to) {
  Trajectory flown{from + kControlStep, kControlStep};
  for (Time now = flown.start; now <= to; now += kControlStep) flown.samples.push_back(tracker.step(now));
  return flown;
}

double largest_gap_m(const Trajectory& flown, const Trajectory& wanted) {
  double gap_m = 0;
  for (int i = 0; i < std::ssize(flown.samples); ++i) {
    gap_m = std::max(gap_m, (flown.samples[i].position - wanted.at(flown.start + i * flown.step).position).norm());
  }
  return gap_m;
}

TEST(AxisLqr, NoChangeOfOneSnapLowersTheCost) {
  Random random(1);
  Horizon<Eigen::Matrix4d> Q;
  Horizon<AxisState> q;
  Horizon<double> R;
  Horizon<double> r;
  for (int k = 0; k < kMpcSteps; ++k) {
    const AxisState row = random.normal3().homogeneous();
    Q[k] = row * row.transpose();
    q[k] = random.normal3().homogeneous();
    R[k] = random.uniform(0.01, 1);
    r[k] = random.normal();
  }
  const AxisState start(1, -2, 0.5, 3);
  const auto cost = [&](const Horizon<double>& snaps) {
    double sum = 0;
    AxisState x = start;
    for (int k = 0; k < kMpcSteps; ++k) {
      x = advance_axis(x, snaps[k], mpc_step_s(k));
      sum += x.dot(Q[k] * x / 2 + q[k]) + snaps[k] * (R[k] * snaps[k] / 2 + r[k]);
    }
    return sum;
  };
  const Horizon<double> best = AxisLqr(Q, R).solve(start, q, r).snaps;
  for (int k = 0; k < 2 * kMpcSteps; ++k) {
    Horizon<double> other = best;
    other[k / 2] += k % 2 == 0 ? 1e-4 : -1e-4;
    EXPECT_GT(cost(other), cost(best));
  }
}

TEST(MpcTracker, FollowsAFlightAtTheLimitsWithinACentimetre) {
  for (int seed = 1; seed <= 4; ++seed) {
    const auto wanted = flight_at_the_limits(seed);
    MpcTracker tracker({});
    tracker.follow(wanted);
    const Trajectory flown = track(tracker, Time(), wanted->end());
    EXPECT_LT(largest_gap_m(flown, *wanted), 0.01);
    for (int i = 0; i < std::ssize(flown.samples); ++i) {
      ASSERT_LT(std::abs(wrap_angle(flown.samples[i].heading - wanted->at(flown.start + i * flown.step).heading)),
                0.03);
    }
  }
}

TEST(MpcTracker, FliesAJumpOfAnySizeWithinTheLimits) {
  const MotionLimits limits;
  for (const Vec3& goal : {Vec3(0.2, 0, 0), Vec3(0, -3, 0), Vec3(25, 0, 0), Vec3(0, 0, 8)}) {
    SCOPED_TRACE(goal.norm());
    MpcTracker tracker(limits);
    tracker.follow(jump_to({.position = goal}));
    const Trajectory flown = track(tracker, Time(), time_at(11));
    const MotionPeaks peaks = peaks_of(flown);
    EXPECT_LT(peaks.speed, 1.02 * limits.speed_mps);
    EXPECT_LT(peaks.vertical_speed, 1.02 * limits.vertical_speed_mps);
    EXPECT_LT(peaks.acceleration, 1.02 * limits.acceleration_mps2);
    EXPECT_LT(peaks.jerk, 1.02 * limits.jerk_mps3);
    EXPECT_LT(peaks.snap, 1.001 * limits.snap_mps4);
    EXPECT_LT(peaks.position_gap, 1e-9);
    EXPECT_LT((flown.samples.back().position - goal).norm(), 0.01);
    for (const Reference& sample : flown.samples) ASSERT_LT(sample.position.norm(), goal.norm() + 0.05);
  }
}

TEST(MpcTracker, TurnsTheShortWayAcrossPi) {
  MpcTracker tracker({});
  tracker.reset(Time(), {.heading = 2});
  tracker.follow(jump_to({.heading = -2}));
  const Trajectory flown = track(tracker, Time(), time_at(6));
  for (const Reference& sample : flown.samples) ASSERT_GT(std::abs(sample.heading), 1.95);
  EXPECT_LT(peaks_of(flown).heading_rate, 1.2);
  EXPECT_NEAR(flown.samples.back().heading, -2, 0.01);
}

TEST(MpcTracker, ThePredictionComesTrue) {
  MpcTracker tracker({});
  tracker.follow(jump_to({.position = {10, 0, 2}}));
  track(tracker, Time(), time_at(1));
  const Trajectory prediction = tracker.prediction();
  EXPECT_EQ(prediction.start, time_at(1));
  EXPECT_LT(largest_gap_m(track(tracker, time_at(1), prediction.end()), prediction), 0.15);
}

TEST(MpcTracker, KeepsToTheOldTrajectoryUntilTheNewOneStarts) {
  const auto whole = flight_at_the_limits(5);
  MpcTracker tracker({});
  tracker.follow(whole);
  track(tracker, Time(), time_at(2));
  tracker.follow(std::make_shared<const Trajectory>(
      Trajectory{time_at(3), whole->step, {whole->samples.begin() + 30, whole->samples.end()}}));
  EXPECT_LT(largest_gap_m(track(tracker, time_at(2), time_at(6)), *whole), 0.01);
}

TEST(MpcTracker, BrakesAlongTheLineOfFlightHoldsAndFliesOn) {
  const Vec3 direction = Vec3(3, 2, 1).normalized();
  MpcTracker tracker({});
  tracker.reset(Time(), {.velocity = 4 * direction, .heading_rate = 1});
  tracker.brake();
  const Vec3 predicted_stop = tracker.prediction().samples.back().position;
  track(tracker, Time(), time_at(0.5));
  tracker.brake();
  const Reference stop = track(tracker, time_at(0.5), time_at(1.5)).samples.back();
  EXPECT_LT(stop.position.norm(), 2.3);
  EXPECT_LT(stop.position.cross(direction).norm(), 1e-6);
  EXPECT_LT(stop.velocity.norm() + std::abs(stop.heading_rate), 1e-6);
  EXPECT_LT((predicted_stop - stop.position).norm(), 1e-6);

  tracker.follow(jump_to({}));
  EXPECT_LT(track(tracker, time_at(1.5), time_at(8)).samples.back().position.norm(), 0.01);
}

TEST(MpcTracker, TakesOverInTheMiddleOfAnEmergencyStop) {
  MpcTracker tracker({});
  tracker.reset(Time(), {.velocity = {4, 0, 0}});
  tracker.brake();
  track(tracker, Time(), time_at(0.4));
  tracker.follow(jump_to({.position = {3, 0, 0}}));
  const Trajectory flown = track(tracker, time_at(0.4), time_at(6));
  EXPECT_LT(peaks_of(flown).acceleration, 5.1);
  EXPECT_NEAR(flown.samples.back().position.x(), 3, 0.01);
}

TEST(Braking, StaysWithinTheEmergencyLimitsFromAnyMomentOfAFlight) {
  const MotionLimits limits;
  const auto flight = flight_at_the_limits(6);
  for (const Reference& start : flight->samples) {
    const Trajectory stop = braking_trajectory(Time(), start, limits);
    expect_flyable(stop, limits, limits.emergency_factor());
    EXPECT_LT((stop.samples.back().position - start.position).norm(), 2.6);
    if (HasFailure()) return;
  }
}

TEST(MotionSmoother, RecoversItsGuideFromASample) {
  const Smoothing smoothing = Smoothing::within({});
  MotionSmoother smoother({}, smoothing);
  Random random(2);
  for (int i = 0; i < 10; ++i) smoother.move_guide(random.normal3());
  const GuidePoint guide = smoother.guide();
  const GuidePoint recovered = MotionSmoother(smoother.finish({})[10], smoothing).guide();
  EXPECT_LT((recovered.position - guide.position).norm() + (recovered.velocity - guide.velocity).norm(), 1e-9);
}

}  // namespace
}  // namespace myotis
