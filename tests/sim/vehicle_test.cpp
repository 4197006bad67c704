#include "myotis/sim/vehicle/vehicle.h"

#include <gmock/gmock.h>

#include "myotis/sim/sensors/noisy_imu.h"
#include "myotis/sim/vehicle/autopilot.h"
#include "tests/sim/test_worlds.h"

namespace myotis {
namespace {

/// A vehicle, its IMU and its autopilot, flown by a pilot who knows the truth.
struct TestFlight {
  World world;
  VehicleSettings settings;
  Vehicle vehicle{settings, footing_under(world, {0, 0, 1}, 5, settings)->rest_pose(0, settings)};
  NoisyImu imu{SensorSettings(), settings, Random(1)};
  Autopilot autopilot{settings, vehicle.body().state().orientation, imu.calibrate_gyro()};

  const VehicleState& state() const { return vehicle.body().state(); }

  void hold(const RateCommand& command, double span_s) {
    for (long step = std::lround(span_s / kPhysicsStepS); step > 0; --step) {
      vehicle.advance(autopilot.rotor_speeds(command), world);
      autopilot.on_imu(imu.sample(Time(), vehicle.body()), vehicle.phase() == Vehicle::Phase::kStanding);
    }
  }

  void fly_at(const Vec3& velocity, double span_s) {
    for (long step = std::lround(span_s / 0.01); step > 0; --step) {
      const Vec3 force =
          state().orientation.conjugate() * (3 * (velocity - state().velocity) + kGravityMps2 * Vec3::UnitZ());
      hold({true, 8 * Vec3::UnitZ().cross(force.normalized()), force.z() * settings.mass_kg / settings.max_thrust_n()},
           0.01);
    }
  }
};

World sloping_room(double slope_deg) {
  Mesh mesh;
  append_placed(mesh, mesh_of_box(test_room()), make_pose(Vec3::Zero(), exp_rotation({0, radians(slope_deg), 0})));
  World world;
  world.add(mesh);
  return world;
}

World stony_room() {
  Random random(3);
  std::vector<Box> boxes{test_room()};
  for (int i = 0; i < 150; ++i) {
    const Vec3 corner(random.uniform(-1, 1), random.uniform(-1, 1), 0);
    boxes.emplace_back(corner, corner + Vec3(0.1, 0.1, random.uniform(0, 0.08)));
  }
  return world_of_boxes(boxes);
}

TEST(Vehicle, ThrustIsProportionalToTheCommand) {
  TestFlight flight{sloping_room(0)};
  flight.hold({true, Vec3::Zero(), 0.45}, 1);
  EXPECT_EQ(flight.vehicle.phase(), Vehicle::Phase::kStanding);
  EXPECT_NEAR(flight.state().position.z(), 0.16, 1e-6);
  flight.hold({true, Vec3::Zero(), 0.6}, 0.2);
  EXPECT_NEAR(flight.state().acceleration.z(), 0.6 * 70.6 / 3.3 - kGravityMps2, 0.02);
}

TEST(Vehicle, FollowsBodyRates) {
  TestFlight flight{sloping_room(0)};
  flight.fly_at({0, 0, 1}, 2);
  const Vec3 rates(1, -0.5, 0.7);
  flight.hold({true, rates, 0.46}, 0.3);
  EXPECT_LT((flight.state().angular_velocity - rates).norm(), 0.04);
  EXPECT_LT(flight.autopilot.attitude().angularDistance(flight.state().orientation), radians(1));
}

TEST(Vehicle, TakesOffAndLandsOnLevelSlopingAndStonyFloors) {
  for (World& world : std::array{sloping_room(0), sloping_room(15), stony_room()}) {
    TestFlight flight{std::move(world)};
    flight.fly_at({0, 0, 1.5}, 1);
    flight.fly_at({0, 0, 0}, 2);
    EXPECT_EQ(flight.vehicle.phase(), Vehicle::Phase::kAirborne) << flight.vehicle.crash_cause();
    flight.fly_at({0, 0, -0.8}, 4);
    flight.hold({}, 1);
    EXPECT_EQ(flight.vehicle.phase(), Vehicle::Phase::kStanding) << flight.vehicle.crash_cause();
    EXPECT_NEAR(flight.world.cast(flight.state().position, -Vec3::UnitZ(), 1).value(), 0.16, 0.005);
    EXPECT_LT(flight.state().velocity.norm(), 1e-6);
  }
}

TEST(Vehicle, CrashesIfItComesDownFast) {
  TestFlight flight{sloping_room(0)};
  flight.fly_at({0, 0, 1}, 3);
  flight.fly_at({0, 0, -1.1}, 5);
  EXPECT_THAT(flight.vehicle.crash_cause(), testing::HasSubstr("the floor, at 1.1 m/s"));
}

TEST(Vehicle, FallsWhenDisarmed) {
  TestFlight flight{sloping_room(0)};
  flight.fly_at({0, 0, 1}, 2);
  flight.hold({false, Vec3::Zero(), 0.5}, 2);
  EXPECT_EQ(flight.vehicle.phase(), Vehicle::Phase::kCrashed);
}

TEST(Vehicle, CrashesOnASteepSlope) {
  TestFlight flight{sloping_room(0)};
  flight.fly_at({0, 0, 1}, 2);
  Mesh ramp;
  append_placed(ramp, mesh_of_box({Vec3(-1, -1, 0), Vec3(1, 1, 0.5)}),
                make_pose(Vec3::Zero(), exp_rotation({0, radians(25), 0})));
  flight.world.add(ramp);
  flight.fly_at({0, 0, -0.5}, 6);
  EXPECT_EQ(flight.vehicle.crash_cause(), "a slope of 25°");
}

TEST(Vehicle, CrashesIfItScrapesAlongTheFloor) {
  TestFlight flight{sloping_room(0)};
  flight.fly_at({0, 0, 0.1}, 1);
  flight.fly_at({0.5, 0, 0}, 3);
  EXPECT_THAT(flight.vehicle.crash_cause(), testing::HasSubstr("scraping"));
}

TEST(Vehicle, TouchesAThinRodAtItsRadiusAndFalls) {
  const Box rod(Vec3(5, 0.2, 0), Vec3(5.03, 0.23, 4));
  TestFlight flight{world_of_boxes({test_room(), rod})};
  flight.fly_at({0, 0, 1}, 2);
  flight.fly_at({2, 0, 0}, 5);
  EXPECT_EQ(flight.vehicle.crash_cause(), "a wall or an obstacle");
  EXPECT_NEAR(rod.exteriorDistance(flight.state().position), 0.375, 0.005);
  EXPECT_NEAR(flight.state().position.z(), 0.16, 1e-5);
}

TEST(Imu, IntegratesToTheMotion) {
  const VehicleSettings settings;
  Quadrotor body(settings, Pose::Identity());
  NoisyImu imu({.gyro = {}, .accelerometer = {}}, settings, Random(1));
  Quat attitude = Quat::Identity();
  Vec3 velocity = Vec3::Zero();
  for (int step = 0; step < 200; ++step) {
    body.spin({560, 555, 556, 558});
    body.fly();
    const ImuSample sample = imu.sample(Time(), body);
    const Quat half_turn = exp_rotation(kPhysicsStepS / 2 * sample.angular_velocity);
    velocity += kPhysicsStepS * (attitude * half_turn * sample.acceleration - kGravityMps2 * Vec3::UnitZ());
    attitude *= half_turn * half_turn;
  }
  EXPECT_GT(body.state().velocity.norm(), 1);
  EXPECT_LT((velocity - body.state().velocity).norm(), 1e-9);
}

TEST(Imu, HasTheStatedNoiseBiasAndVibration) {
  const VehicleSettings settings;
  Quadrotor body(settings, Pose::Identity());
  NoisyImu imu({.vibration = 2}, settings, Random(1));
  const auto measure = [&](double rotor_speed, Vec3 ImuSample::*quantity) {
    std::vector<double> values;
    for (int step = 0; step < 4000; ++step) {
      body.spin(RotorValues::Constant(rotor_speed));
      values.push_back((imu.sample(Time(), body).*quantity).x());
    }
    return Spread(values);
  };
  EXPECT_NEAR(measure(0, &ImuSample::angular_velocity).sigma, 0.009, 0.0005);
  EXPECT_NEAR(measure(0, &ImuSample::acceleration).sigma, 0.021, 0.001);
  EXPECT_NEAR(std::abs(measure(0, &ImuSample::acceleration).mean), 0.05, 0.025);
  EXPECT_NEAR(measure(557, &ImuSample::acceleration).sigma, 2, 0.1);
}

}  // namespace
}  // namespace myotis
