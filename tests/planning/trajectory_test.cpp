#include <gtest/gtest.h>

#include "myotis/control/mpc_tracker.h"
#include "myotis/planning/trajectory/generator.h"
#include "tests/control/motion_checks.h"
#include "tests/planning/trajectory_paths.h"

namespace myotis::trajectory_paths {
namespace {

Trajectory from_rest(const Waypoints& path, const MotionLimits& limits = {}) {
  return generate_trajectory(Time(), {.position = path[0].position}, path, limits);
}

void expect_arrival(const Trajectory& trajectory, const Waypoints& path) {
  EXPECT_LT((trajectory.samples.back().position - path.back().position).norm(), 1e-6);
  EXPECT_LT(std::abs(wrap_angle(trajectory.samples.back().heading - path.back().heading)), 1e-6);
}

/// The least time along the waypoints themselves, taken for a smooth curve, with no limit on jerk.
double least_time_s(const Waypoints& path) {
  const MotionLimits limits;
  constexpr int kParts = 20;
  std::vector<double> speeds;
  std::vector<double> curvatures;
  std::vector<double> sections;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const Vec3 leg = path[i + 1].position - path[i].position;
    const Vec3 before = i == 0 ? leg : Vec3(path[i].position - path[i - 1].position);
    const double curvature = (leg.normalized() - before.normalized()).norm() / leg.norm() + 1e-12;
    for (int part = 0; part < kParts; ++part) {
      speeds.push_back(std::min({std::lerp(path[i].speed_limit_mps, path[i + 1].speed_limit_mps, 1.0 * part / kParts),
                                 std::sqrt(limits.acceleration_mps2 / curvature),
                                 limits.vertical_speed_mps / (std::abs(leg.normalized().z()) + 1e-12)}));
      curvatures.push_back(curvature);
      sections.push_back(leg.norm() / kParts);
    }
  }
  speeds.front() = 0;
  speeds.push_back(0);
  const auto reach = [&](double speed, std::size_t i) {
    const double along_squared = square(limits.acceleration_mps2) - square(square(speed) * curvatures[i]);
    return std::sqrt(square(speed) + 2 * sections[i] * std::sqrt(std::max(0.0, along_squared)));
  };
  for (std::size_t i = 0; i < sections.size(); ++i) speeds[i + 1] = std::min(speeds[i + 1], reach(speeds[i], i));
  for (std::size_t i = sections.size(); i-- > 0;) speeds[i] = std::min(speeds[i], reach(speeds[i + 1], i));
  double time_s = 0;
  for (std::size_t i = 0; i < sections.size(); ++i) time_s += 2 * sections[i] / (speeds[i] + speeds[i + 1]);
  return time_s;
}

TEST(GenerateTrajectory, IsWithinFifteenPerCentOfTheLeastTime) {
  const Waypoints straight = through({{0, 0, 0}, {25, 0, 0}});
  const auto slalom = [](double x) { return Vec3(x, 1.5 * std::sin(x / 2), 0); };
  const auto circle = [](double s) { return Vec3(3 * std::sin(s / 3), 3 * std::cos(s / 3), 0); };
  for (const Waypoints& path : {straight, with_door(straight, {12, 0, 0}), through({{0, 0, 0}, {0, 0, 15}}),
                                along(slalom, 22, 0.1), along(slalom, 22, 0.5), along(circle, 18, 0.1)}) {
    const Trajectory trajectory = from_rest(path);
    EXPECT_LT(seconds(trajectory.end()), 1.15 * least_time_s(path));
    expect_flyable(trajectory, {});
    expect_arrival(trajectory, path);
    const Excess excess = excess_over(path, trajectory.samples);
    EXPECT_LE(excess.corridor_m, 0);
    EXPECT_LT(excess.speed_mps, 0.02);
  }
}

TEST(GenerateTrajectory, KeepsLimitsAndCorridorsOnRandomPaths) {
  const MotionLimits gentle{2, 1, 1, 5, 40, 0.5, 1, 3};
  const MotionLimits brisk{8, 4, 5, 30, 400, 2, 4, 7};
  const std::array<MotionLimits, 4> choices{{{}, {}, gentle, brisk}};
  for (int seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Waypoints path = random_path(random);
    const MotionLimits& limits = choices[seed % choices.size()];
    const Trajectory trajectory = from_rest(path, limits);
    expect_flyable(trajectory, limits);
    expect_arrival(trajectory, path);
    const Excess excess = excess_over(path, trajectory.samples);
    EXPECT_LT(excess.corridor_m, 0.001);
    EXPECT_LT(excess.speed_mps, 0.1);
  }
}

TEST(GenerateTrajectory, SlowsUntilHeavySmoothingFitsACentimetreCorridor) {
  const MotionLimits sluggish{8, 4, 5, 10, 60, 2, 4, 7};
  for (int seed = 0; seed < 30; ++seed) {
    Random random(seed);
    Waypoints path = random_path(random);
    for (Waypoint& waypoint : path) waypoint.corridor_m = 0.01;
    const Trajectory trajectory = from_rest(path, sluggish);
    expect_arrival(trajectory, path);
    EXPECT_LT(excess_over(path, trajectory.samples).corridor_m, 0.006) << seed;
  }
}

TEST(GenerateTrajectory, ArrivesFromAnyStart) {
  const MotionLimits limits;
  for (int seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed, 1);
    Waypoints path = random_path(random);
    const Trajectory before = from_rest(through({{0, 0, 0}, 12 * random.direction(), 12 * random.direction()}));
    Reference start = before.samples[random.index(before.samples.size())];
    start.position = path[0].position;
    const Trajectory trajectory = generate_trajectory(time_at(7), start, path, limits);
    EXPECT_EQ(trajectory.start, time_at(7));
    EXPECT_EQ(trajectory.samples[0].jerk, start.jerk);
    expect_flyable(trajectory, limits, limits.emergency_factor());
    expect_arrival(trajectory, path);
    const double speed = start.velocity.norm();
    EXPECT_LT(excess_over(path, trajectory.samples).corridor_m, 0.15 + 0.3 * speed + square(speed) / 8);
    EXPECT_LT(trajectory.samples.size(), 1.2 * from_rest(path).samples.size() + 60);
  }
}

TEST(GenerateTrajectory, BrakesHardAndComesStraightBackWhenFlyingAwayFromThePath) {
  for (const Waypoints& path : {through({{0, 0, 0}, {10, 0, 0}}), Waypoints(1)}) {
    const Trajectory trajectory = generate_trajectory(Time(), {.velocity = {-4, 0, 0}}, path, {});
    for (const Reference& sample : trajectory.samples) {
      ASSERT_GT(sample.position.x(), -2.6);
      ASSERT_LT(sample.position.x(), path.back().position.x() + 0.02);
      ASSERT_LT(sample.position.tail<2>().norm(), 1e-6);
    }
    expect_arrival(trajectory, path);
  }
}

TEST(GenerateTrajectory, BrakesHardOnlyForADoorThatComesTooSoon) {
  const auto peak_mps2 = [](double door_m) {
    const Waypoints path = with_door(through({{0, 0, 0}, {12, 0, 0}}), {door_m, 0, 0});
    const Trajectory trajectory = generate_trajectory(Time(), {.velocity = {4, 0, 0}}, path, {});
    EXPECT_LT(excess_over(path, trajectory.samples).speed_mps, 0.05);
    return peaks_of(trajectory).acceleration;
  };
  EXPECT_LT(peak_mps2(6), 2.01);
  EXPECT_GT(peak_mps2(3.6), 3);
}

TEST(GenerateTrajectory, TurningNeverSlowsTheFlightAndIsFinished) {
  const Waypoints plain = through({{0, 0, 0}, {2, 0, 0}});
  Waypoints turning = plain;
  turning.back().heading = 3;
  const Trajectory expected = from_rest(plain);
  const Trajectory trajectory = from_rest(turning);
  ASSERT_GT(trajectory.end(), expected.end());
  EXPECT_LT(seconds(trajectory.end()), 3.8);
  for (std::size_t i = 0; i < expected.samples.size(); ++i) {
    EXPECT_EQ(trajectory.samples[i].position, expected.samples[i].position);
  }
  expect_arrival(trajectory, turning);
}

TEST(GenerateTrajectory, FacesAsTheWaypointsAskOnTheWay) {
  Waypoints path = through({{0, 0, 0}, {25, 0, 0}});
  const auto heading_at = [](const Vec3& position) { return wrap_angle(0.15 * position.x()); };
  for (Waypoint& waypoint : path) waypoint.heading = heading_at(waypoint.position);
  for (const Reference& sample : from_rest(path).samples) {
    ASSERT_LT(std::abs(wrap_angle(sample.heading - heading_at(sample.position))), 0.1);
  }
}

TEST(GenerateTrajectory, SurvivesEmptyRepeatedAndBrokenWaypoints) {
  expect_flyable(generate_trajectory(Time(), {.velocity = {1, 0, 0}}, {}, {}), {}, 2.5);
  EXPECT_LT(seconds(from_rest(Waypoints(3)).end()), 0.3);
  Waypoints path = through({{0, 0, 0}, {3, 0, 0}});
  path[2].position.y() = std::nan("");
  path[4] = path[3];
  path[5].speed_limit_mps = path[5].corridor_m = 0;
  const Trajectory trajectory = from_rest(path);
  expect_flyable(trajectory, {});
  expect_arrival(trajectory, path);
}

/// What the tracker flies when the next 20 m of `route`, each time with new noise, are planned again every `period`.
Trajectory fly_replanning(const Waypoints& route, Duration period, double noise_m) {
  constexpr Duration kStep = std::chrono::milliseconds(10);
  Random random(1);
  MpcTracker tracker({});
  tracker.reset(Time(), {.position = route[0].position});
  Trajectory flown{Time(), kStep};
  Trajectory plan{Time(), kStep, {{.position = route[0].position}}};
  Interval replanning(period);
  std::size_t next = 0;
  double gap_m = 0;
  const auto under_way = [&](Time now) { return (plan.at(now).position - route.back().position).norm() > 0.005; };
  for (Time now; under_way(now) && now < time_at(100); now += kStep) {
    if (replanning.due(now)) {
      const Reference start = plan.at(now + 10 * kStep);
      const auto distance_m = [&](std::size_t i) { return (route[i].position - start.position).norm(); };
      while (next + 2 < route.size() && distance_m(next + 1) < distance_m(next)) ++next;
      Waypoints path{route[next]};
      path[0].position = start.position;
      for (std::size_t i = next + 1; i < std::min(next + 50, route.size()); ++i) {
        path.push_back(route[i]);
        if (i + 1 < route.size()) path.back().position += random.normal3(noise_m);
      }
      plan = generate_trajectory(now + 10 * kStep, start, path, {});
      tracker.follow(std::make_shared<const Trajectory>(plan));
    }
    flown.samples.push_back(tracker.step(now));
    if (now >= plan.start) gap_m = std::max(gap_m, (flown.samples.back().position - plan.at(now).position).norm());
  }
  EXPECT_LT(gap_m, 0.015);
  EXPECT_LT((flown.samples.back().position - route.back().position).norm(), 0.02);
  return flown;
}

TEST(Replanning, CruisesSteadilyAtTheSpeedLimit) {
  for (const double noise_m : {0.0, 0.05}) {
    for (const double period_s : {0.5, 0.73, 1.0}) {
      const Trajectory flown = fly_replanning(through({{0, 0, 0}, {100, 0, 0}}), duration_of(period_s), noise_m);
      double slowest_mps = 4;
      double wobble_mps2 = 0;
      for (const Reference& sample : flown.samples) {
        if (sample.position.x() < 10 || sample.position.x() > 90) continue;
        slowest_mps = std::min(slowest_mps, sample.velocity.norm());
        wobble_mps2 = std::max(wobble_mps2, sample.acceleration.norm());
      }
      EXPECT_GT(slowest_mps, 3.97);
      EXPECT_LT(wobble_mps2, noise_m > 0 ? 0.1 : 0.01);
    }
  }
}

TEST(Replanning, LosesNoTimeAndKeepsTheCorridorThroughBendsAndDoors) {
  const auto winding = [](double x) { return Vec3(x, 3 * std::sin(x / 4), std::sin(x / 7)); };
  const Waypoints rooms = through({{0, 0, 0}, {20, 0, 0}, {20, 12, 0}, {35, 12, 0}, {35, 12, 8}, {45, 5, 8}});
  for (const Waypoints& route :
       {along(winding, 80, 0.5), along(winding, 80, 0.1), rooms, with_door(with_door(rooms, {12, 0, 0}), {20, 2, 0})}) {
    for (const double period_s : {0.5, 0.73}) {
      Trajectory flown = fly_replanning(route, duration_of(period_s), 0);
      EXPECT_LT(seconds(flown.end()), 1.04 * seconds(from_rest(route).end()));
      EXPECT_LT(peaks_of(flown).acceleration, 2.4);
      std::vector<Reference> thinned;
      for (std::size_t i = 0; i < flown.samples.size(); i += 7) thinned.push_back(flown.samples[i]);
      const Excess excess = excess_over(route, thinned);
      EXPECT_LT(excess.corridor_m, 0.005);
      EXPECT_LT(excess.speed_mps, 0.05);
    }
  }
}

}  // namespace
}  // namespace myotis::trajectory_paths
